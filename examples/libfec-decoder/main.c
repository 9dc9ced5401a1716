/* The decoder as Link firmware. Standard input and output stand in for the UART. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "decoder.h"
#include "testbench_compact.h"

static struct {
    int order;
    bool any_rotation, decoded, has_i;
    tbl_stream in, out;
    float i;
    size_t symbols, bits_given;
    float phases[MOST_SYMBOLS];
    uint8_t bits[3 * MOST_SYMBOLS];
} job;

static bool is(const tbl_call *call, const char *name, const char *value)
{
    const char *given = tbl_parameter(call, name);
    return given != NULL && strcmp(given, value) == 0;
}

static tbl_status begin_decode(void *user, const tbl_call *call)
{
    (void)user;
    if ((call->options & (TBL_FROM_ANTENNA | TBL_TO_ANTENNA)) != 0 || !is(call, "code", "conv")
        || !is(call, "paths", "2") || !is(call, "select", "reencoded"))
        return TBL_UNSUPPORTED;
    job.order = is(call, "M", "16") ? 16 : 8;
    job.any_rotation = is(call, "auto", "true");
    job.decoded = job.has_i = false;
    job.symbols = job.bits_given = 0;
    tbl_open_input(&job.in, call, TBL_F32);
    tbl_open_output(&job.out, call, TBL_U8, TBL_U1, 0);
    return TBL_OK;
}

static tbl_status step_decode(void *user, tbl_io *io)
{
    (void)user;
    for (float value; tbl_read_sample(&job.in, io, &value); job.has_i = !job.has_i) {
        if (!job.has_i) {
            job.i = value;
            continue;
        }
        if (job.symbols == MOST_SYMBOLS)
            return TBL_UNSUPPORTED;
        float turns = atan2f(value, job.i) / 6.2831853f;
        job.phases[job.symbols++] = (float)job.order * (turns - floorf(turns));
    }
    if (!job.decoded && io->last) {
        if (!decode(job.phases, job.symbols, job.order, job.any_rotation, job.bits))
            return TBL_FAILED;
        job.decoded = true;
    }
    if (!job.decoded)
        return TBL_OK;

    size_t bit_count = job.symbols * (job.order == 16 ? 3 : 2);
    while (job.bits_given < bit_count && tbl_has_room(&job.out, io, 1))
        tbl_write_integer(&job.out, io, job.bits[job.bits_given++]);
    return job.bits_given == bit_count ? tbl_close_output(&job.out, io) : TBL_OK;
}

static void uart_send(void *user, const uint8_t *bytes, size_t count)
{
    (void)user;
    if (fwrite(bytes, 1, count, stdout) != count || fflush(stdout) != 0)
        exit(EXIT_FAILURE);
}

int main(void)
{
    static const tbl_function functions[] = {
        {"psk-tcm/decode", begin_decode, step_decode},
        TBL_ASK_COMPACT("psk-tcm/decode s8 s16 f32"),
    };
    static const tbl_device device = {"libfec psk-tcm decoder 1.0", functions, 2, uart_send, NULL, NULL};
    static tbl_link link;
    static uint8_t received[4096];

    tbl_init(&link, &device);
    for (ssize_t count; (count = read(STDIN_FILENO, received, sizeof received)) > 0;)
        tbl_receive(&link, received, (size_t)count);
    return EXIT_SUCCESS;
}
