/* Link on a Cortex-M3, with no operating system and no C library. It serves the encoder of psk-tcm. */
#include <string.h>

#include "encoder.h"
#include "testbench_link.h"
#include "uart.h"

enum { BAUD = 115200, LABEL_BYTES = 4 };

static bool is(const tbl_call *call, const char *name, const char *value)
{
    const char *given = tbl_parameter(call, name);
    return given != NULL && strcmp(given, value) == 0;
}

static tbl_status begin_encode(void *user, const tbl_call *call)
{
    bool on_air = (call->options & (TBL_FROM_ANTENNA | TBL_TO_ANTENNA)) != 0;
    if (on_air || !is(call, "code", "conv") || !is(call, "paths", "2"))
        return TBL_UNSUPPORTED;

    trellis_encoder *encoder = user;
    *encoder = (trellis_encoder){.uncoded_bits = is(call, "M", "16") ? 2 : 1};
    return TBL_OK;
}

/* Takes whole symbols only. The bench offers the rest again, with the bits that follow. */
static tbl_status step_encode(void *user, tbl_io *io)
{
    trellis_encoder *encoder = user;
    size_t symbol_bits = encoder->uncoded_bits + 1;
    while (io->in_size - io->taken >= symbol_bits && io->out_size - io->given >= LABEL_BYTES) {
        tbl_put_u32(io->out + io->given, encode_symbol(encoder, io->in + io->taken));
        io->taken += symbol_bits;
        io->given += LABEL_BYTES;
    }
    return io->last && io->in_size - io->taken < symbol_bits ? TBL_DONE : TBL_OK;
}

static void send_frame(void *user, const uint8_t *bytes, size_t count)
{
    (void)user;
    for (size_t at = 0; at < count; at++)
        uart_write(bytes[at]);
}

int main(void)
{
    static trellis_encoder encoder;
    static const tbl_function functions[] = {{"psk-tcm/encode", begin_encode, step_encode}};
    static const tbl_device device = {"Cortex-M3 encoder, firmware 1.0", functions, 1, send_frame, NULL, &encoder};
    static tbl_link link;

    tbl_init(&link, &device);
    uart_start(BAUD);
    for (;;) {
        uint8_t byte = uart_read();
        tbl_receive(&link, &byte, 1);
    }
}
