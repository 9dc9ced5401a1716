/* Compact streams for Link (docs/link.md): packed bits, small symbols, and samples of 8 or 16 bits. C99, no heap.
 *
 * Add TBL_ASK_COMPACT to your table of functions, and pass all values of those functions through a reader and a writer.
 * Both also handle the plain streams of a bench that knows no compact ones. Bytes and messages need neither.
 */
#ifndef TESTBENCH_COMPACT_H
#define TESTBENCH_COMPACT_H

#include "testbench_link.h"

#ifdef __cplusplus
extern "C" {
#endif

/* An entry of the table of functions: a name, which may hold *, and the words in which it takes samples.
 * For example, TBL_ASK_COMPACT("psk-tcm/decode s8 s16 f32"). */
#define TBL_ASK_COMPACT(text) {"@compact " text, tbl_refuse_call, NULL}
tbl_status tbl_refuse_call(void *user, const tbl_call *call);

/* Further bits of tbl_call.options. */
#define TBL_COMPACT 8u    /* the streams of this call are compact */
#define TBL_MAY_ROUND 16u /* output samples may be rounded to 16 bits; otherwise their word must hold them exactly */

typedef enum {
    TBL_U1 = 1,
    TBL_U2 = 2,
    TBL_U4 = 4,
    TBL_U8 = 8, /* also plain bits */
    TBL_U16 = 16,
    TBL_I32 = 32, /* also plain symbols */
    TBL_S8 = 0x88,
    TBL_S16 = 0x90,
    TBL_F32 = 0xA0 /* also plain samples */
} tbl_word;

/* A stream that is being read or written. `word` and `step` are valid once a value has been read; the rest is private. */
typedef struct {
    uint8_t word, header_bytes_left, held_bits;
    bool compact, overflowed;
    uint32_t held, values_left;
    float step; /* a sample of 8 or 16 bits stands for its number times this */
} tbl_stream;

/* Call it in begin. `plain` is TBL_U8 for bits, TBL_I32 for symbols and TBL_F32 for samples. */
void tbl_open_input(tbl_stream *in, const tbl_call *call, tbl_word plain);

/* These return false when this step has no further value. An IQ sample is two values, I first.
 * tbl_read_integer also gives the bare number of a sample of 8 or 16 bits, for a processor without floats. */
bool tbl_read_integer(tbl_stream *in, tbl_io *io, int32_t *value);
bool tbl_read_sample(tbl_stream *in, tbl_io *io, float *value);

/* Call it in begin. `word` and `step` are used if the call is compact, and `plain` if it is not. */
void tbl_open_output(tbl_stream *out, const tbl_call *call, tbl_word plain, tbl_word word, float step);

/* Write only as many values as this has found room for. */
bool tbl_has_room(const tbl_stream *out, const tbl_io *io, size_t values);
void tbl_write_integer(tbl_stream *out, tbl_io *io, int32_t value);
void tbl_write_sample(tbl_stream *out, tbl_io *io, float value);

/* Return this from step after the last value. It is TBL_OK while there is no room to end the stream, so call it again.
 * It is TBL_FAILED if a value did not fit its word: clipping could hide a fault. */
tbl_status tbl_close_output(tbl_stream *out, tbl_io *io);

#ifdef __cplusplus
}
#endif

#endif
