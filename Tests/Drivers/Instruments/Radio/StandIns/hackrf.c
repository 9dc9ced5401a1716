/* Stands in for libhackrf under the real SoapySDR module: one HackRF on the simulated RF channel, in real time.
 * Full scale is 0 dBm less the gain on the way in, and the gain less 50 dBm on the way out. */
#include "air.h"
#include <libhackrf/hackrf.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>

enum { TRANSFER_BYTES = 262144, TRANSFER_SAMPLES = TRANSFER_BYTES / 2, TRANSFERS_IN_FLIGHT = 4 };
enum { AMPLIFIER_DB = 14, FULL_SCALE_OUT_DBM = -50 };

static char serial_number[] = "00000000000000000000000054427366";

struct hackrf_device {
    double rate_hz, frequency_hz;
    int amplifier_db, lna_db, receive_vga_db, transmit_vga_db;
    hackrf_sample_block_cb_fn callback;
    void *context;
    pthread_t thread;
    atomic_bool streaming;
    int8_t *sent;
    size_t transfers;
};

static hackrf_device radio;

static void hand_over(uint8_t *buffer)
{
    hackrf_transfer transfer = {&radio, buffer, TRANSFER_BYTES, TRANSFER_BYTES, radio.context, radio.context};
    radio.callback(&transfer);
}

static void *receive(void *unused)
{
    static uint8_t buffer[TRANSFER_BYTES];
    double gain_db = radio.amplifier_db + radio.lna_db + radio.receive_vga_db;
    int air = air_open((struct tuning){AIR_RECEIVE, radio.rate_hz, radio.frequency_hz, gain_db});
    double due = now_seconds();
    while (radio.streaming && air_read(air, buffer, TRANSFER_SAMPLES, 0)) {
        await_transfer(&due, TRANSFER_SAMPLES / radio.rate_hz);
        hand_over(buffer);
    }
    close(air);
    return unused;
}

static void fetch_transfer(void)
{
    radio.sent = realloc(radio.sent, (radio.transfers + 1) * TRANSFER_BYTES);
    hand_over((uint8_t *)radio.sent + radio.transfers++ * TRANSFER_BYTES);
}

static void *transmit(void *unused)
{
    double due = now_seconds();
    for (;;) {
        await_transfer(&due, TRANSFER_SAMPLES / radio.rate_hz);
        if (!radio.streaming)
            return unused;
        fetch_transfer();
    }
}

/* The simulated channel takes a transmission whole. Transfers that were still in flight never reach it. */
static bool radiate(void)
{
    static float values[2 * AIR_PIECE_SAMPLES];
    const int32_t piece = AIR_PIECE_SAMPLES, end = 0;
    double full_scale_dbm = FULL_SCALE_OUT_DBM + radio.amplifier_db + radio.transmit_vga_db;
    int air = air_open((struct tuning){AIR_SEND, radio.rate_hz, radio.frequency_hz, full_scale_dbm});
    size_t bytes = (radio.transfers - TRANSFERS_IN_FLIGHT) * TRANSFER_BYTES;
    bool sound = true;
    for (size_t start = 0; sound && start < bytes; start += 2 * AIR_PIECE_SAMPLES) {
        for (size_t i = 0; i < 2 * AIR_PIECE_SAMPLES; i++)
            values[i] = radio.sent[start + i] / 127.0f;
        sound = air_write(air, &piece, sizeof piece) && air_write(air, values, sizeof values);
    }
    char heard;
    sound = sound && air_write(air, &end, sizeof end) && recv(air, &heard, 1, 0) == 1;
    close(air);
    return sound;
}

static int start(void *(*work)(void *))
{
    radio.streaming = true;
    return pthread_create(&radio.thread, NULL, work, NULL) == 0 ? HACKRF_SUCCESS : HACKRF_ERROR_THREAD;
}

int hackrf_start_rx(hackrf_device *device, hackrf_sample_block_cb_fn callback, void *context)
{
    device->callback = callback;
    device->context = context;
    return start(receive);
}

/* The first transfers are filled at once, before the module has anything to put into them. */
int hackrf_start_tx(hackrf_device *device, hackrf_sample_block_cb_fn callback, void *context)
{
    device->callback = callback;
    device->context = context;
    device->transfers = 0;
    while (device->transfers < TRANSFERS_IN_FLIGHT)
        fetch_transfer();
    return start(transmit);
}

int hackrf_stop_rx(hackrf_device *device)
{
    if (atomic_exchange(&device->streaming, false))
        pthread_join(device->thread, NULL);
    return HACKRF_SUCCESS;
}

int hackrf_stop_tx(hackrf_device *device)
{
    hackrf_stop_rx(device);
    return radiate() ? HACKRF_SUCCESS : HACKRF_ERROR_LIBUSB;
}

int hackrf_is_streaming(hackrf_device *device) { return device->streaming ? HACKRF_TRUE : HACKRF_ERROR_STREAMING_STOPPED; }

/* Settings. The receiver's gains have steps of 8 and 2 dB. */

int hackrf_set_sample_rate(hackrf_device *device, const double hz) { device->rate_hz = hz; return 0; }
int hackrf_set_freq(hackrf_device *device, const uint64_t hz) { device->frequency_hz = hz; return 0; }
int hackrf_set_amp_enable(hackrf_device *device, const uint8_t on) { device->amplifier_db = on ? AMPLIFIER_DB : 0; return 0; }
int hackrf_set_lna_gain(hackrf_device *device, uint32_t db) { device->lna_db = db / 8 * 8; return 0; }
int hackrf_set_vga_gain(hackrf_device *device, uint32_t db) { device->receive_vga_db = db / 2 * 2; return 0; }
int hackrf_set_txvga_gain(hackrf_device *device, uint32_t db) { device->transmit_vga_db = db; return 0; }
int hackrf_set_antenna_enable(hackrf_device *device, const uint8_t on) { return 0; }
int hackrf_set_baseband_filter_bandwidth(hackrf_device *device, const uint32_t hz) { return 0; }
uint32_t hackrf_compute_baseband_filter_bw(const uint32_t hz) { return hz; }
uint32_t hackrf_compute_baseband_filter_bw_round_down_lt(const uint32_t hz) { return hz; }

/* Finding and opening the radio. */

int hackrf_init(void) { return 0; }
int hackrf_exit(void) { return 0; }
int hackrf_close(hackrf_device *device) { return 0; }
void hackrf_device_list_free(hackrf_device_list_t *list) {}
int hackrf_device_list_open(hackrf_device_list_t *list, int index, hackrf_device **device) { *device = &radio; return 0; }
int hackrf_open_by_serial(const char *const serial, hackrf_device **device) { *device = &radio; return 0; }
int hackrf_board_id_read(hackrf_device *device, uint8_t *id) { *id = BOARD_ID_HACKRF_ONE; return 0; }
const char *hackrf_board_id_name(enum hackrf_board_id id) { return "HackRF One"; }
const char *hackrf_error_name(enum hackrf_error error) { return "the simulated channel does not answer"; }
int hackrf_si5351c_read(hackrf_device *device, uint16_t address, uint16_t *value) { *value = 0; return 0; }

hackrf_device_list_t *hackrf_device_list(void)
{
    static char *serial_numbers[] = {serial_number};
    static hackrf_device_list_t list = {.serial_numbers = serial_numbers, .devicecount = 1};
    return &list;
}

int hackrf_version_string_read(hackrf_device *device, char *version, uint8_t size)
{
    snprintf(version, size, "TestBench simulator");
    return 0;
}

int hackrf_board_partid_serialno_read(hackrf_device *device, read_partid_serialno_t *numbers)
{
    *numbers = (read_partid_serialno_t){.serial_no = {0, 0, 0, strtoul(serial_number, NULL, 16)}};
    return 0;
}
