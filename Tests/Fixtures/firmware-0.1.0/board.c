/* The smallest useful Link firmware: the 8-PSK mapper of psk-tcm. Standard input and output stand in for the UART. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "testbench_link.h"

enum { LABEL_BYTES = 4, POINT_BYTES = 8 };

static tbl_status begin_map(void *user, const tbl_call *call)
{
    const char *order = tbl_parameter(call, "M");
    (void)user;
    bool on_air = (call->options & (TBL_FROM_ANTENNA | TBL_TO_ANTENNA)) != 0;
    return !on_air && order != NULL && strcmp(order, "8") == 0 ? TBL_OK : TBL_UNSUPPORTED;
}

/* Takes as many labels as there is room for points. The bench offers the rest again. */
static tbl_status step_map(void *user, tbl_io *io)
{
    static const float cosine[8] = {1, 0.70710678f, 0, -0.70710678f, -1, -0.70710678f, 0, 0.70710678f};
    (void)user;
    while (io->in_size - io->taken >= LABEL_BYTES && io->out_size - io->given >= POINT_BYTES) {
        uint32_t label = tbl_get_u32(io->in + io->taken);
        if (label > 7)
            return TBL_FAILED;
        uint32_t step = label ^ (label >> 1 & 1); /* the two coded bits are in Gray code */
        tbl_put_f32(io->out + io->given, cosine[step]);
        tbl_put_f32(io->out + io->given + 4, cosine[(step + 6) % 8]);
        io->taken += LABEL_BYTES;
        io->given += POINT_BYTES;
    }
    return io->last && io->taken == io->in_size ? TBL_DONE : TBL_OK;
}

static void uart_send(void *user, const uint8_t *bytes, size_t count)
{
    (void)user;
    if (fwrite(bytes, 1, count, stdout) != count || fflush(stdout) != 0)
        exit(EXIT_FAILURE);
}

int main(void)
{
    static const tbl_function functions[] = {{"psk-tcm/map", begin_map, step_map}};
    static const tbl_device device = {"first board, firmware 1.0", functions, 1, uart_send, NULL, NULL};
    static tbl_link link;
    uint8_t received[256];

    tbl_init(&link, &device);
    for (ssize_t count; (count = read(STDIN_FILENO, received, sizeof received)) > 0;)
        tbl_receive(&link, received, (size_t)count);
    return EXIT_SUCCESS;
}
