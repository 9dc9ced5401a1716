/* Firmware that gives its input back, in the word and with the step that the environment names. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "testbench_compact.h"

static tbl_stream in, out;
static bool has_samples;

static tbl_status begin(void *user, const tbl_call *call)
{
    (void)user;
    const char *kind = tbl_parameter(call, "@in");
    has_samples = strcmp(kind, "iq") == 0;
    tbl_word plain = has_samples ? TBL_F32 : strcmp(kind, "bits") == 0 ? TBL_U8 : TBL_I32;
    tbl_open_input(&in, call, plain);
    tbl_open_output(&out, call, plain, (tbl_word)atoi(getenv("WORD")), 0.25f);
    return TBL_OK;
}

static tbl_status step(void *user, tbl_io *io)
{
    (void)user;
    while (tbl_has_room(&out, io, 1)) {
        int32_t number;
        float sample;
        if (has_samples && tbl_read_sample(&in, io, &sample))
            tbl_write_sample(&out, io, sample);
        else if (!has_samples && tbl_read_integer(&in, io, &number))
            tbl_write_integer(&out, io, number);
        else
            return io->last ? tbl_close_output(&out, io) : TBL_OK;
    }
    return TBL_OK;
}

static void send(void *user, const uint8_t *bytes, size_t count)
{
    (void)user;
    if (fwrite(bytes, 1, count, stdout) != count || fflush(stdout) != 0)
        exit(EXIT_FAILURE);
}

int main(void)
{
    static const tbl_function functions[] = {
        {"echo/any", begin, step},
        TBL_ASK_COMPACT("echo/* s8 s16 f32"),
    };
    static const tbl_device device = {"echo", functions, 2, send, NULL, NULL};
    static tbl_link link;
    uint8_t received[256];

    tbl_init(&link, &device);
    for (ssize_t count; (count = read(STDIN_FILENO, received, sizeof received)) > 0;)
        tbl_receive(&link, received, (size_t)count);
    return EXIT_SUCCESS;
}
