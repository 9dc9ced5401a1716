/* Preloaded, this stands for the kernel's GPIO devices (linux/gpio.h, both versions) on a Raspberry Pi 5 before kernel 6.6.45:
 * chips 0 and 4, of which 4 is the header. Every level that a line shows is added to the file "levels" as chip.line=level.
 * The nodes are /dev/null, and the file "dev" stands for their entries in sysfs. Line 27 is held by another program.
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/gpio.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { DESCRIPTORS = 4096, LINES = 54, HELD_LINE = 27 };

static struct {
    int chip;
    unsigned line;
} opened[DESCRIPTORS];

#define NEXT(name) ((int (*)())dlsym(RTLD_NEXT, #name))

static int chip_of(const char *path)
{
    return strcmp(path, "/dev/gpiochip0") == 0 ? 0 : strcmp(path, "/dev/gpiochip4") == 0 ? 4 : -1;
}

static const char *redirect(const char *path)
{
    return chip_of(path) >= 0 ? "/dev/null" : strstr(path, "/sys/bus/gpio/devices/") == path ? "dev" : path;
}

int open64(const char *path, int flags, ...)
{
    va_list rest;
    va_start(rest, flags);
    int descriptor = NEXT(open64)(redirect(path), flags, va_arg(rest, int));
    va_end(rest);
    if (descriptor >= 0 && descriptor < DESCRIPTORS)
        opened[descriptor].chip = chip_of(path);
    return descriptor;
}

int open(const char *path, int flags, ...) __attribute__((alias("open64")));

/* libgpiod makes sure that a node is a GPIO device. Builds for an older C library use the names with "x". */
int access(const char *path, int mode) { return NEXT(access)(redirect(path), mode); }
int lstat(const char *path, void *status) { return NEXT(lstat)(redirect(path), status); }
int stat(const char *path, void *status) { return NEXT(stat)(redirect(path), status); }
int __lxstat(int version, const char *path, void *status) { return (void)version, lstat(path, status); }
int __xstat(int version, const char *path, void *status) { return (void)version, stat(path, status); }

char *realpath(const char *path, char *resolved)
{
    if (strcmp(path, "/sys/dev/char/1:3/subsystem") == 0)
        return strdup("/sys/bus/gpio");
    char *(*next)(const char *, char *) = dlsym(RTLD_NEXT, "realpath");
    return next(path, resolved);
}

static int show(int descriptor, int level)
{
    FILE *levels = fopen("levels", "a");
    fprintf(levels, "%d.%u=%d ", opened[descriptor].chip, opened[descriptor].line, level);
    return fclose(levels);
}

static int request_output(int chip, unsigned line, int is_output, int level, int *descriptor)
{
    if (line >= LINES || line == HELD_LINE) {
        errno = line == HELD_LINE ? EBUSY : EINVAL;
        return -1;
    }

    *descriptor = open64("/dev/null", O_RDWR, 0);
    opened[*descriptor].chip = opened[chip].chip;
    opened[*descriptor].line = line;
    return is_output ? show(*descriptor, level) : 0;
}

/* An output for which the request has no value starts low. */
static int first_level(const struct gpio_v2_line_config *config)
{
    for (unsigned index = 0; index < config->num_attrs; index++) {
        if (config->attrs[index].attr.id == GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES)
            return config->attrs[index].attr.values & config->attrs[index].mask & 1;
    }
    return 0;
}

/* Of the inputs, the odd lines are high. Line 24 is high for its third and fourth reading. */
static int input_level(int descriptor)
{
    static int readings;
    return opened[descriptor].line == 24 ? readings++ / 2 == 1 : opened[descriptor].line % 2;
}

int ioctl(int descriptor, unsigned long command, void *argument)
{
    struct gpiochip_info *info = argument;
    struct gpiohandle_request *first = argument;
    struct gpio_v2_line_request *second = argument;
    switch (command) {
    case GPIO_GET_CHIPINFO_IOCTL:
        sprintf(info->name, "gpiochip%d", opened[descriptor].chip);
        strcpy(info->label, opened[descriptor].chip == 4 ? "pinctrl-rp1" : "gpio-brcmstb");
        info->lines = LINES;
        return 0;
    case GPIO_GET_LINEINFO_IOCTL:
        return 0;
    case GPIO_GET_LINEHANDLE_IOCTL:
        return request_output(
            descriptor, first->lineoffsets[0], first->flags & GPIOHANDLE_REQUEST_OUTPUT, first->default_values[0], &first->fd);
    case GPIOHANDLE_SET_LINE_VALUES_IOCTL:
        return show(descriptor, ((struct gpiohandle_data *)argument)->values[0]);
    case GPIOHANDLE_GET_LINE_VALUES_IOCTL:
        ((struct gpiohandle_data *)argument)->values[0] = input_level(descriptor);
        return 0;
    case GPIO_V2_LINE_GET_VALUES_IOCTL:
        ((struct gpio_v2_line_values *)argument)->bits = input_level(descriptor);
        return 0;
    case GPIO_V2_GET_LINE_IOCTL:
        return request_output(
            descriptor, second->offsets[0], second->config.flags & GPIO_V2_LINE_FLAG_OUTPUT, first_level(&second->config),
            &second->fd);
    case GPIO_V2_LINE_SET_VALUES_IOCTL:
        return show(descriptor, ((struct gpio_v2_line_values *)argument)->bits & 1);
    default:
        return NEXT(ioctl)(descriptor, command, argument);
    }
}
