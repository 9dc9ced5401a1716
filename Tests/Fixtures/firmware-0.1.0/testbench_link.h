/* The device side of the TestBench Link protocol, version 1 (docs/link.md). C99, no heap, no system calls.
 *
 * Describe your functions in a tbl_device, call tbl_init once, and pass every received byte to tbl_receive.
 * Your callbacks run inside tbl_receive, so call it from the main loop and let the interrupt only fill a buffer.
 */
#ifndef TESTBENCH_LINK_H
#define TESTBENCH_LINK_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The largest payload of a frame, 64 to 65535 bytes. A call's name and parameters must fit into one. */
#ifndef TBL_MAX_PAYLOAD
#define TBL_MAX_PAYLOAD 512
#endif

/* Requests that the host may send ahead: 1, 2, 4, 8 or 16. Above 1, your receive buffer must hold that many frames. */
#ifndef TBL_WINDOW
#define TBL_WINDOW 1
#endif

/* Bits of tbl_call.options. */
#define TBL_FROM_ANTENNA 1u /* the input comes over the air; it is over when tbl_io.last is set */
#define TBL_TO_ANTENNA 2u   /* transmit the output, and return TBL_DONE when it has left */
#define TBL_NEW_SCENARIO 4u /* the first call of a scenario: forget what earlier calls left behind */

typedef enum {
    TBL_OK = 0,          /* begin: accepted. step: call me again. */
    TBL_DONE = 1,        /* step: all output has been given */
    TBL_UNSUPPORTED = 4, /* these parameters or options are not implemented */
    TBL_FAILED = 5
} tbl_status;

/* Valid during begin only. */
typedef struct {
    unsigned options;
    uint32_t input_bytes; /* of the whole call */
    const char *fields;   /* read them with tbl_parameter */
    const char *fields_end;
} tbl_call;

/* One step of a call. Take what you can of `in` and fill what you can of `out`; the rest is offered again. */
typedef struct {
    const uint8_t *in; /* whole elements if you only ever take whole elements; not aligned */
    size_t in_size;
    bool last; /* no input follows `in` */
    uint8_t *out;
    size_t out_size;
    size_t taken; /* set these two; both start at 0 */
    size_t given;
} tbl_io;

typedef struct {
    const char *name; /* such as "psk-tcm/decode" */
    tbl_status (*begin)(void *user, const tbl_call *call);
    tbl_status (*step)(void *user, tbl_io *io);
} tbl_function;

typedef struct {
    const char *identity; /* model, serial number and firmware version; it goes into the record */
    const tbl_function *functions;
    size_t function_count;
    void (*send)(void *user, const uint8_t *bytes, size_t count); /* one whole frame at a time */
    void (*stop)(void *user); /* a call was abandoned or failed: switch the transmitter off. May be NULL. */
    void *user;
} tbl_device;

#define TBL_FRAME_SIZE (TBL_MAX_PAYLOAD + 6)
#define TBL_WIRE_SIZE (TBL_FRAME_SIZE + TBL_FRAME_SIZE / 254 + 3)

/* All state. Its members are private. */
typedef struct {
    const tbl_device *device;
    const tbl_function *running;
    uint32_t position;
    bool in_session, finished;
    uint8_t expected;
    size_t request_size;
    uint8_t request[TBL_WIRE_SIZE];
    struct {
        size_t size;
        uint8_t wire[TBL_WIRE_SIZE];
    } replies[TBL_WINDOW];
} tbl_link;

void tbl_init(tbl_link *link, const tbl_device *device);
void tbl_receive(tbl_link *link, const uint8_t *bytes, size_t count);

/* A parameter's value as text, or NULL. "@rate" is the input's sample rate in Hz, if it has one. */
const char *tbl_parameter(const tbl_call *call, const char *name);

/* Elements of a stream, on a processor of either byte order. Floats must be IEEE 754 binary32. */
uint32_t tbl_get_u32(const uint8_t *bytes);
void tbl_put_u32(uint8_t *bytes, uint32_t value);
float tbl_get_f32(const uint8_t *bytes);
void tbl_put_f32(uint8_t *bytes, float value);

#ifdef __cplusplus
}
#endif

#endif
