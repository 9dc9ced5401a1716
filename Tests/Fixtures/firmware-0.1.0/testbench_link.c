#include "testbench_link.h"

#include <string.h>

#if TBL_MAX_PAYLOAD < 64 || TBL_MAX_PAYLOAD > 65535
#error "TBL_MAX_PAYLOAD must be from 64 to 65535"
#endif
#if TBL_WINDOW < 1 || TBL_WINDOW > 16 || (TBL_WINDOW & (TBL_WINDOW - 1)) != 0
#error "TBL_WINDOW must be 1, 2, 4, 8 or 16"
#endif

enum { VERSION = 1, DATA_HEADER = 5, HELLO_HEADER = 8 };
enum { HELLO = 1, LIST = 2, BEGIN = 3, DATA = 4, REPLY = 0x80, REFUSAL = 0xFF };
enum { NO_SESSION = 1, BAD_REQUEST = 2, UNKNOWN_FUNCTION = 3 };

/* A reply is built this far into its slot, which leaves room to stuff it in place. */
#define HEADROOM (TBL_WIRE_SIZE - TBL_FRAME_SIZE - 1)

typedef struct {
    uint8_t *payload;
    size_t size;
    uint8_t refusal; /* 0, or the error code */
} reply;

uint32_t tbl_get_u32(const uint8_t *bytes)
{
    return (uint32_t)bytes[0] | (uint32_t)bytes[1] << 8 | (uint32_t)bytes[2] << 16 | (uint32_t)bytes[3] << 24;
}

void tbl_put_u32(uint8_t *bytes, uint32_t value)
{
    for (int i = 0; i < 4; i++)
        bytes[i] = (uint8_t)(value >> (8 * i));
}

float tbl_get_f32(const uint8_t *bytes)
{
    uint32_t word = tbl_get_u32(bytes);
    float value;
    memcpy(&value, &word, sizeof value);
    return value;
}

void tbl_put_f32(uint8_t *bytes, float value)
{
    uint32_t word;
    memcpy(&word, &value, sizeof word);
    tbl_put_u32(bytes, word);
}

const char *tbl_parameter(const tbl_call *call, const char *name)
{
    size_t length = strlen(name);
    for (const char *field = call->fields; field < call->fields_end; field += strlen(field) + 1) {
        if (strncmp(field, name, length) == 0 && field[length] == '=')
            return field + length + 1;
    }
    return NULL;
}

/* CRC-32/ISO-HDLC, four bits at a time: a 64-byte table suits small parts. */
static uint32_t frame_crc(const uint8_t *bytes, size_t count)
{
    static const uint32_t table[16] = {
        0x00000000, 0x1DB71064, 0x3B6E20C8, 0x26D930AC, 0x76DC4190, 0x6B6B51F4, 0x4DB26158, 0x5005713C,
        0xEDB88320, 0xF00F9344, 0xD6D6A3E8, 0xCB61B38C, 0x9B64C2B0, 0x86D3D2D4, 0xA00AE278, 0xBDBDF21C,
    };
    uint32_t crc = 0xFFFFFFFF;
    for (size_t i = 0; i < count; i++) {
        crc ^= bytes[i];
        crc = (crc >> 4) ^ table[crc & 15];
        crc = (crc >> 4) ^ table[crc & 15];
    }
    return ~crc;
}

/* Undoes COBS in place. Returns the frame's size, or 0 if it is damaged. */
static size_t unstuff(uint8_t *bytes, size_t count)
{
    size_t size = 0;
    for (size_t at = 0; at < count;) {
        size_t code = bytes[at];
        if (code > count - at)
            return 0;
        memmove(bytes + size, bytes + at + 1, code - 1);
        size += code - 1;
        at += code;
        if (code != 0xFF && at < count)
            bytes[size++] = 0;
    }
    return size >= 6 && frame_crc(bytes, size - 4) == tbl_get_u32(bytes + size - 4) ? size : 0;
}

/* Stuffs the frame at wire + HEADROOM to the start of wire, between two zeros. Returns the size on the wire. */
static size_t stuff(uint8_t *wire, size_t frame_size)
{
    size_t code_at = 1, size = 2;
    for (size_t i = 0; i < frame_size; i++) {
        uint8_t value = wire[HEADROOM + i];
        if (value != 0)
            wire[size++] = value;
        if (value == 0 || size - code_at == 0xFF) {
            wire[code_at] = (uint8_t)(size - code_at);
            code_at = size++;
        }
    }
    wire[code_at] = (uint8_t)(size - code_at);
    wire[0] = wire[size] = 0;
    return size + 1;
}

static void append_text(reply *answer, const char *text)
{
    while (*text != '\0' && answer->size < TBL_MAX_PAYLOAD)
        answer->payload[answer->size++] = (uint8_t)*text++;
}

static void abandon_call(tbl_link *link)
{
    if (link->running != NULL && !link->finished && link->device->stop != NULL)
        link->device->stop(link->device->user);
    link->running = NULL;
}

static void hello(tbl_link *link, const uint8_t *nonce, reply *answer)
{
    abandon_call(link);
    link->in_session = true;
    for (size_t i = 0; i < TBL_WINDOW; i++)
        link->replies[i].size = 0;
    memcpy(answer->payload, nonce, 4);
    answer->payload[4] = VERSION;
    answer->payload[5] = TBL_WINDOW;
    answer->payload[6] = TBL_MAX_PAYLOAD & 0xFF;
    answer->payload[7] = TBL_MAX_PAYLOAD >> 8;
    answer->size = HELLO_HEADER;
    append_text(answer, link->device->identity);
}

static void list(const tbl_device *device, size_t index, reply *answer)
{
    if (index < device->function_count)
        append_text(answer, device->functions[index].name);
}

static void begin(tbl_link *link, const uint8_t *payload, size_t size, reply *answer)
{
    const tbl_device *device = link->device;
    const char *name = (const char *)payload + DATA_HEADER;
    tbl_call call = {payload[0], tbl_get_u32(payload + 1), name + strlen(name) + 1, (const char *)payload + size};

    abandon_call(link);
    answer->refusal = UNKNOWN_FUNCTION;
    for (size_t i = 0; i < device->function_count; i++) {
        if (strcmp(name, device->functions[i].name) == 0) {
            tbl_status status = device->functions[i].begin(device->user, &call);
            answer->refusal = (uint8_t)(status == TBL_DONE ? TBL_FAILED : status);
            link->running = status == TBL_OK ? &device->functions[i] : NULL;
            link->position = 0;
            link->finished = false;
            return;
        }
    }
}

static void data(tbl_link *link, const uint8_t *payload, size_t size, reply *answer)
{
    uint32_t start = tbl_get_u32(payload + 1);
    size_t count = size - DATA_HEADER;
    tbl_io io = {payload + DATA_HEADER, 0, false, answer->payload + DATA_HEADER, TBL_MAX_PAYLOAD - DATA_HEADER, 0, 0};

    /* Only input at the current position is offered, so no byte is ever processed twice or out of turn. */
    if (start <= link->position && link->position - start <= count) {
        io.in += link->position - start;
        io.in_size = count - (size_t)(link->position - start);
        io.last = (payload[0] & 1) != 0;
    }
    if (!link->finished) {
        tbl_status status = link->running->step(link->device->user, &io);
        if ((status != TBL_OK && status != TBL_DONE) || io.taken > io.in_size || io.given > io.out_size) {
            answer->refusal = status == TBL_UNSUPPORTED ? TBL_UNSUPPORTED : TBL_FAILED;
            abandon_call(link);
            return;
        }
        link->position += (uint32_t)io.taken;
        link->finished = status == TBL_DONE;
    }
    answer->payload[0] = link->finished;
    tbl_put_u32(answer->payload + 1, link->position);
    answer->size = DATA_HEADER + io.given;
}

static void execute(tbl_link *link, uint8_t type, const uint8_t *payload, size_t size, reply *answer)
{
    if (type == HELLO && size >= 4)
        hello(link, payload, answer);
    else if (!link->in_session)
        answer->refusal = NO_SESSION;
    else if (type == LIST && size == 2)
        list(link->device, payload[0] | (size_t)payload[1] << 8, answer);
    else if (type == BEGIN && size > DATA_HEADER && payload[size - 1] == 0)
        begin(link, payload, size, answer);
    else if (type == DATA && size >= DATA_HEADER && link->running != NULL)
        data(link, payload, size, answer);
    else
        answer->refusal = BAD_REQUEST;
}

static void handle_frame(tbl_link *link, const uint8_t *request, size_t size)
{
    uint8_t type = request[0], sequence = request[1];
    size_t slot = sequence % TBL_WINDOW;
    uint8_t *wire = link->replies[slot].wire;

    if (type & REPLY)
        return; /* our own echo */
    if (type == HELLO || !link->in_session || sequence == link->expected) {
        uint8_t *frame = wire + HEADROOM;
        reply answer = {frame + 2, 0, 0};
        execute(link, type, request + 2, size - 6, &answer);
        if (answer.refusal != 0) {
            answer.payload[0] = answer.refusal;
            answer.size = 1;
        }
        frame[0] = answer.refusal != 0 ? REFUSAL : type | REPLY;
        frame[1] = sequence;
        tbl_put_u32(answer.payload + answer.size, frame_crc(frame, answer.size + 2));
        link->replies[slot].size = stuff(wire, answer.size + 6);
        link->expected = (uint8_t)(sequence + 1);
    } else if ((uint8_t)(link->expected - sequence) > TBL_WINDOW || link->replies[slot].size == 0) {
        return; /* it overtook a lost request, and the host will send both again */
    }
    link->device->send(link->device->user, wire, link->replies[slot].size);
}

void tbl_init(tbl_link *link, const tbl_device *device)
{
    memset(link, 0, sizeof *link);
    link->device = device;
}

void tbl_receive(tbl_link *link, const uint8_t *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (bytes[i] == 0) {
            size_t size = unstuff(link->request, link->request_size);
            link->request_size = 0;
            if (size != 0)
                handle_frame(link, link->request, size);
        } else if (link->request_size < sizeof link->request) {
            link->request[link->request_size++] = bytes[i]; /* what does not fit fails the CRC */
        }
    }
}
