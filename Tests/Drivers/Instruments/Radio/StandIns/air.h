/* The stand-ins' way into the simulated RF channel: the SoapySDR port of `testbench simulate`, on 127.0.0.1, whose number is
 * in TESTBENCH_AIR_PORT. Drivers/Simulators/Radio/SoapySimulator.cs describes the protocol. */
#include <arpa/inet.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <time.h>
#include <unistd.h>

enum { AIR_SEND = 0, AIR_RECEIVE = 1, AIR_PIECE_SAMPLES = 8192 };

struct tuning {
    double direction, rate_hz, frequency_hz, gain_db;
};

static inline bool air_write(int air, const void *bytes, size_t count)
{
    return send(air, bytes, count, MSG_NOSIGNAL) == (ssize_t)count;
}

/* Returns the connection, or -1. */
static inline int air_open(struct tuning tuning)
{
    const char *port = getenv("TESTBENCH_AIR_PORT");
    if (port == NULL)
        return -1;
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_port = htons(atoi(port)), .sin_addr = {htonl(INADDR_LOOPBACK)}};
    int air = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (connect(air, (struct sockaddr *)&address, sizeof address) == 0 && air_write(air, &tuning, sizeof tuning))
        return air;
    close(air);
    return -1;
}

/* Fills `codes` with the output of an 8-bit converter on which no signal reads `centre`. A tuner's noise dithers it. */
static inline bool air_read(int air, uint8_t *codes, size_t samples, float centre)
{
    static uint32_t noise = 1;
    static float values[2 * AIR_PIECE_SAMPLES];
    while (samples > 0) {
        size_t count = samples < AIR_PIECE_SAMPLES ? samples : AIR_PIECE_SAMPLES;
        size_t bytes = 2 * count * sizeof(float);
        if (recv(air, values, bytes, MSG_WAITALL) != (ssize_t)bytes)
            return false;
        for (size_t i = 0; i < 2 * count; i++) {
            noise ^= noise << 13;
            noise ^= noise >> 17;
            noise ^= noise << 5;
            float dither = ((float)(noise >> 16) - (float)(noise & 0xffff)) / 65536;
            float code = fminf(fmaxf(127.5f * values[i] + dither, -127.5f), 127.4f);
            *codes++ = (uint8_t)(int)floorf(code + centre + 0.5f);
        }
        samples -= count;
    }
    return true;
}

static inline double now_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec + 1e-9 * now.tv_nsec;
}

/* Waits until a transfer that lasts `seconds` is over. After a hold-up of the simulator or the computer the transfers catch
 * up at twice their pace, not all at once: no real radio has more to hand over than its few buffers hold. */
static inline void await_transfer(double *due, double seconds)
{
    *due += seconds;
    usleep((useconds_t)(1e6 * fmax(*due - now_seconds(), seconds / 2)));
}
