#include "testbench_compact.h"

#include <string.h>

enum { HEADER_BYTES = 8, SAMPLE_FLAG = 0x80, LENGTH_MASK = 0x3F };

#define COUNT_NOT_STATED 0xFFFFFFFFu

static unsigned bits_of(const tbl_stream *stream) { return stream->word & LENGTH_MASK; }

static bool holds_samples(const tbl_stream *stream) { return (stream->word & SAMPLE_FLAG) != 0; }

static uint32_t mask_of(unsigned bits) { return bits == 32 ? 0xFFFFFFFFu : ((uint32_t)1 << bits) - 1; }

tbl_status tbl_refuse_call(void *user, const tbl_call *call)
{
    (void)user;
    (void)call;
    return TBL_UNSUPPORTED;
}

static void open_stream(tbl_stream *stream, const tbl_call *call, tbl_word plain)
{
    memset(stream, 0, sizeof *stream);
    stream->word = (uint8_t)plain;
    stream->compact = (call->options & TBL_COMPACT) != 0;
    stream->header_bytes_left = stream->compact ? HEADER_BYTES : 0;
    stream->values_left = COUNT_NOT_STATED;
    stream->step = 1;
}

void tbl_open_input(tbl_stream *in, const tbl_call *call, tbl_word plain) { open_stream(in, call, plain); }

/* The header comes whole, since it starts the first request. */
static bool read_header(tbl_stream *in, tbl_io *io)
{
    if (io->in_size - io->taken < HEADER_BYTES)
        return false;
    const uint8_t *header = io->in + io->taken;
    in->word = header[0];
    if (holds_samples(in))
        in->step = tbl_get_f32(header + 4);
    else
        in->values_left = tbl_get_u32(header + 4);
    io->taken += HEADER_BYTES;
    in->header_bytes_left = 0;
    return true;
}

static bool read_word(tbl_stream *in, tbl_io *io, uint32_t *word)
{
    if ((in->header_bytes_left != 0 && !read_header(in, io)) || in->values_left == 0)
        return false;
    unsigned bits = bits_of(in);
    for (; in->held_bits < bits; in->held_bits += 8) {
        if (io->taken == io->in_size)
            return false;
        in->held |= (uint32_t)io->in[io->taken++] << in->held_bits;
    }
    *word = in->held & mask_of(bits);
    in->held = bits == 32 ? 0 : in->held >> bits;
    in->held_bits = (uint8_t)(in->held_bits - bits);
    if (in->values_left != COUNT_NOT_STATED)
        in->values_left--;
    return true;
}

bool tbl_read_integer(tbl_stream *in, tbl_io *io, int32_t *value)
{
    uint32_t word;
    if (!read_word(in, io, &word))
        return false;
    if (holds_samples(in) && word >> (bits_of(in) - 1) != 0)
        word |= ~mask_of(bits_of(in));
    memcpy(value, &word, sizeof word);
    return true;
}

bool tbl_read_sample(tbl_stream *in, tbl_io *io, float *value)
{
    int32_t number;
    if (!tbl_read_integer(in, io, &number))
        return false;
    if (in->word == TBL_F32)
        memcpy(value, &number, sizeof number);
    else
        *value = (float)number * in->step;
    return true;
}

void tbl_open_output(tbl_stream *out, const tbl_call *call, tbl_word plain, tbl_word word, float step)
{
    open_stream(out, call, plain);
    if (out->compact) {
        out->word = (uint8_t)word;
        out->step = step;
    }
}

bool tbl_has_room(const tbl_stream *out, const tbl_io *io, size_t values)
{
    return io->out_size - io->given >= out->header_bytes_left + (out->held_bits + values * bits_of(out)) / 8;
}

static void write_header(tbl_stream *out, tbl_io *io)
{
    if (out->header_bytes_left == 0)
        return;
    uint8_t *header = io->out + io->given;
    tbl_put_u32(header, out->word);
    if (holds_samples(out))
        tbl_put_f32(header + 4, out->step);
    else
        tbl_put_u32(header + 4, COUNT_NOT_STATED);
    io->given += HEADER_BYTES;
    out->header_bytes_left = 0;
}

void tbl_write_integer(tbl_stream *out, tbl_io *io, int32_t value)
{
    unsigned bits = bits_of(out);
    uint32_t lift = holds_samples(out) ? (uint32_t)1 << (bits - 1) : 0; /* brings the lowest number of the word to 0 */
    out->overflowed |= (uint32_t)value + lift > mask_of(bits);

    write_header(out, io);
    out->held |= ((uint32_t)value & mask_of(bits)) << out->held_bits;
    for (out->held_bits = (uint8_t)(out->held_bits + bits); out->held_bits >= 8; out->held_bits -= 8) {
        io->out[io->given++] = (uint8_t)out->held;
        out->held >>= 8;
    }
}

void tbl_write_sample(tbl_stream *out, tbl_io *io, float value)
{
    int32_t number = INT32_MAX; /* fits no word of 8 or 16 bits */
    if (out->word == TBL_F32) {
        memcpy(&number, &value, sizeof number);
    } else {
        float steps = value / out->step;
        if (steps > -65536.0f && steps < 65536.0f)
            number = (int32_t)(steps < 0 ? steps - 0.5f : steps + 0.5f);
    }
    tbl_write_integer(out, io, number);
}

tbl_status tbl_close_output(tbl_stream *out, tbl_io *io)
{
    if (out->overflowed)
        return TBL_FAILED;
    if (!out->compact)
        return TBL_DONE;
    if (io->out_size - io->given < out->header_bytes_left + 2u)
        return TBL_OK;

    write_header(out, io);
    if (!holds_samples(out)) {
        uint8_t spare_values = 0;
        for (; out->held_bits != 0; spare_values++)
            tbl_write_integer(out, io, 0);
        io->out[io->given++] = spare_values;
    }
    return TBL_DONE;
}
