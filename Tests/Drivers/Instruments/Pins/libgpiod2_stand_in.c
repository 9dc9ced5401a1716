/* What the driver uses of libgpiod 2, which Debian 12 lacks, for one line a request. As there, fresh settings leave the
 * direction as it is and the level low, and a line takes its settings when it is requested.
 */
#include <fcntl.h>
#include <linux/gpio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { DIRECTION_OUTPUT = 3 };

/* Serves as each of the library's objects. */
typedef struct {
    int descriptor, direction, level;
    unsigned offset;
    struct gpiochip_info info;
} object;

static object *holding(int descriptor)
{
    object *made = calloc(1, sizeof *made);
    made->descriptor = descriptor;
    return made;
}

static void close_and_free(object *holder)
{
    close(holder->descriptor);
    free(holder);
}

object *gpiod_chip_open(const char *path)
{
    int descriptor = open(path, O_RDWR);
    return descriptor < 0 ? NULL : holding(descriptor);
}

object *gpiod_chip_get_info(object *chip)
{
    object *made = holding(-1);
    ioctl(chip->descriptor, GPIO_GET_CHIPINFO_IOCTL, &made->info);
    return made;
}

const char *gpiod_chip_info_get_label(object *info) { return info->info.label; }
object *gpiod_line_settings_new(void) { return holding(-1); }
object *gpiod_line_config_new(void) { return holding(-1); }
object *gpiod_request_config_new(void) { return holding(-1); }
void gpiod_request_config_set_consumer(object *config, const char *name) { (void)config, (void)name; }
int gpiod_line_settings_set_direction(object *settings, int direction) { return settings->direction = direction, 0; }
int gpiod_line_settings_set_output_value(object *settings, int level) { return settings->level = level, 0; }

int gpiod_line_config_add_line_settings(object *config, const unsigned *offsets, size_t count, object *settings)
{
    *config = *settings;
    config->offset = offsets[0];
    return count == 1 ? 0 : -1;
}

object *gpiod_chip_request_lines(object *chip, object *request_config, object *config)
{
    struct gpio_v2_line_request request = {.offsets = {config->offset}, .num_lines = 1, .config.num_attrs = 1};
    (void)request_config;
    request.config.flags = config->direction == DIRECTION_OUTPUT ? GPIO_V2_LINE_FLAG_OUTPUT : 0;
    request.config.attrs[0].attr.id = GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES;
    request.config.attrs[0].attr.values = config->level;
    request.config.attrs[0].mask = 1;
    return ioctl(chip->descriptor, GPIO_V2_GET_LINE_IOCTL, &request) < 0 ? NULL : holding(request.fd);
}

int gpiod_line_request_set_value(object *request, unsigned offset, int level)
{
    struct gpio_v2_line_values values = {.bits = level, .mask = 1};
    (void)offset;
    return ioctl(request->descriptor, GPIO_V2_LINE_SET_VALUES_IOCTL, &values);
}

int gpiod_line_request_get_value(object *request, unsigned offset)
{
    struct gpio_v2_line_values values = {.mask = 1};
    (void)offset;
    return ioctl(request->descriptor, GPIO_V2_LINE_GET_VALUES_IOCTL, &values) < 0 ? -1 : (int)values.bits;
}

void gpiod_chip_close(object *chip) { close_and_free(chip); }
void gpiod_line_request_release(object *request) { close_and_free(request); }
void gpiod_chip_info_free(object *info) { free(info); }
void gpiod_line_settings_free(object *settings) { free(settings); }
void gpiod_line_config_free(object *config) { free(config); }
void gpiod_request_config_free(object *config) { free(config); }
