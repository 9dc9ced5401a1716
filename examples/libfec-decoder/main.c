/* The decoder as Link firmware. Standard input and output stand in for the UART. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "decoder.h"
#include "testbench_link.h"

enum { SAMPLE_BYTES = 8 };

static struct {
    int order;
    bool any_rotation, decoded;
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
    if ((call->options & (TBL_FROM_ANTENNA | TBL_TO_ANTENNA)) != 0 || call->input_bytes / SAMPLE_BYTES > MOST_SYMBOLS
        || !is(call, "code", "conv") || !is(call, "paths", "2") || !is(call, "select", "reencoded"))
        return TBL_UNSUPPORTED;
    job.order = is(call, "M", "16") ? 16 : 8;
    job.any_rotation = is(call, "auto", "true");
    job.decoded = false;
    job.symbols = job.bits_given = 0;
    return TBL_OK;
}

static tbl_status step_decode(void *user, tbl_io *io)
{
    (void)user;
    for (; io->in_size - io->taken >= SAMPLE_BYTES && job.symbols < MOST_SYMBOLS; io->taken += SAMPLE_BYTES) {
        float turns = atan2f(tbl_get_f32(io->in + io->taken + 4), tbl_get_f32(io->in + io->taken)) / 6.2831853f;
        job.phases[job.symbols++] = (float)job.order * (turns - floorf(turns));
    }
    if (!job.decoded && io->last) {
        if (!decode(job.phases, job.symbols, job.order, job.any_rotation, job.bits))
            return TBL_FAILED;
        job.decoded = true;
    }
    if (!job.decoded)
        return TBL_OK;

    size_t left = job.symbols * (job.order == 16 ? 3 : 2) - job.bits_given;
    io->given = left < io->out_size ? left : io->out_size;
    memcpy(io->out, job.bits + job.bits_given, io->given);
    job.bits_given += io->given;
    return io->given == left ? TBL_DONE : TBL_OK;
}

static void uart_send(void *user, const uint8_t *bytes, size_t count)
{
    (void)user;
    if (fwrite(bytes, 1, count, stdout) != count || fflush(stdout) != 0)
        exit(EXIT_FAILURE);
}

int main(void)
{
    static const tbl_function functions[] = {{"psk-tcm/decode", begin_decode, step_decode}};
    static const tbl_device device = {"libfec psk-tcm decoder 1.0", functions, 1, uart_send, NULL, NULL};
    static tbl_link link;
    static uint8_t received[4096];

    tbl_init(&link, &device);
    for (ssize_t count; (count = read(STDIN_FILENO, received, sizeof received)) > 0;)
        tbl_receive(&link, received, (size_t)count);
    return EXIT_SUCCESS;
}
