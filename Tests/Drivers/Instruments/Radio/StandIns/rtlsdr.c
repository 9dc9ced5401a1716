/* Stands in for librtlsdr under the real rtl_tcp and SoapySDR module: one dongle with an R820T on the simulated RF channel, in
 * real time. Full scale is 0 dBm less the gain. With TESTBENCH_LOSE_EVERY=n, every n-th buffer is lost on the USB. */
#include "air.h"
#include <errno.h>
#include <rtl-sdr.h>
#include <stdatomic.h>
#include <string.h>

enum { USUAL_BUFFER_BYTES = 262144 };

static const char serial_number[] = "testbench";

struct rtlsdr_dev {
    atomic_uint rate_hz, frequency_hz;
    atomic_int gain_tenths_db, correction_ppm;
    atomic_bool retuned, running;
};

static rtlsdr_dev_t dongle = {.rate_hz = 2048000};

static int retune(rtlsdr_dev_t *device)
{
    device->retuned = true;
    return 0;
}

/* A change of tuning takes hold with the next buffer, so the one that is being filled keeps the old. */
int rtlsdr_read_async(rtlsdr_dev_t *device, rtlsdr_read_async_cb_t callback, void *context, uint32_t count, uint32_t bytes)
{
    bytes = bytes > 0 ? bytes : USUAL_BUFFER_BYTES;
    const char *lose_every = getenv("TESTBENCH_LOSE_EVERY");
    uint8_t *buffer = malloc(bytes);
    struct tuning tuning = {0};
    int air = -1;
    double due = 0;
    device->retuned = true;
    device->running = true;
    for (int number = 1; device->running; number++) {
        if (atomic_exchange(&device->retuned, false)) {
            close(air);
            tuning = (struct tuning){AIR_RECEIVE, device->rate_hz, device->frequency_hz, device->gain_tenths_db / 10.0};
            air = air_open(tuning);
            due = now_seconds();
        }
        if (!air_read(air, buffer, bytes / 2, 127.5f))
            break;
        await_transfer(&due, bytes / 2 / tuning.rate_hz);
        if (lose_every == NULL || number % atoi(lose_every) != 0)
            callback(buffer, bytes, context);
    }
    device->running = false;
    close(air);
    free(buffer);
    return 0;
}

int rtlsdr_cancel_async(rtlsdr_dev_t *device) { return atomic_exchange(&device->running, false) ? 0 : -2; }

int rtlsdr_set_sample_rate(rtlsdr_dev_t *device, uint32_t hz)
{
    if (hz <= 225000 || (hz > 300000 && hz <= 900000) || hz > 3200000)
        return -EINVAL;
    device->rate_hz = hz;
    return retune(device);
}

int rtlsdr_get_tuner_gains(rtlsdr_dev_t *device, int *tenths_db)
{
    static const int ends[] = {0, 496};
    if (tenths_db != NULL)
        memcpy(tenths_db, ends, sizeof ends);
    return 2;
}

int rtlsdr_set_center_freq(rtlsdr_dev_t *device, uint32_t hz) { device->frequency_hz = hz; return retune(device); }
int rtlsdr_set_tuner_gain(rtlsdr_dev_t *device, int tenths_db) { device->gain_tenths_db = tenths_db; return retune(device); }
int rtlsdr_set_freq_correction(rtlsdr_dev_t *device, int ppm) { device->correction_ppm = ppm; return 0; }
uint32_t rtlsdr_get_sample_rate(rtlsdr_dev_t *device) { return device->rate_hz; }
uint32_t rtlsdr_get_center_freq(rtlsdr_dev_t *device) { return device->frequency_hz; }
int rtlsdr_get_tuner_gain(rtlsdr_dev_t *device) { return device->gain_tenths_db; }
int rtlsdr_get_freq_correction(rtlsdr_dev_t *device) { return device->correction_ppm; }

/* Settings that the simulated channel has no use for. */

int rtlsdr_reset_buffer(rtlsdr_dev_t *device) { return 0; }
int rtlsdr_set_agc_mode(rtlsdr_dev_t *device, int on) { return 0; }
int rtlsdr_set_bias_tee(rtlsdr_dev_t *device, int on) { return 0; }
int rtlsdr_set_direct_sampling(rtlsdr_dev_t *device, int on) { return 0; }
int rtlsdr_set_offset_tuning(rtlsdr_dev_t *device, int on) { return 0; }
int rtlsdr_set_testmode(rtlsdr_dev_t *device, int on) { return 0; }
int rtlsdr_set_tuner_bandwidth(rtlsdr_dev_t *device, uint32_t hz) { return 0; }
int rtlsdr_set_tuner_gain_mode(rtlsdr_dev_t *device, int manual) { return 0; }
int rtlsdr_set_tuner_if_gain(rtlsdr_dev_t *device, int stage, int gain) { return 0; }
int rtlsdr_set_xtal_freq(rtlsdr_dev_t *device, uint32_t rtl_hz, uint32_t tuner_hz) { return 0; }

/* Finding and opening the dongle. */

uint32_t rtlsdr_get_device_count(void) { return 1; }
const char *rtlsdr_get_device_name(uint32_t index) { return "TestBench simulator"; }
int rtlsdr_get_index_by_serial(const char *serial) { return strcmp(serial, serial_number) == 0 ? 0 : -3; }
int rtlsdr_open(rtlsdr_dev_t **device, uint32_t index) { *device = &dongle; return 0; }
int rtlsdr_close(rtlsdr_dev_t *device) { return 0; }
enum rtlsdr_tuner rtlsdr_get_tuner_type(rtlsdr_dev_t *device) { return RTLSDR_TUNER_R820T; }

int rtlsdr_get_device_usb_strings(uint32_t index, char *maker, char *product, char *serial)
{
    strcpy(maker, "TestBench");
    strcpy(product, "simulator");
    strcpy(serial, serial_number);
    return 0;
}
