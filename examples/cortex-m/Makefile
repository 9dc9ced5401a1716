# With GCC in place of clang and lld: make COMPILE=arm-none-eabi-gcc
FIRMWARE ?= ../../firmware
COMPILE = clang --target=arm-none-eabi -meabi gnu -fuse-ld=lld
CFLAGS = -mcpu=cortex-m3 -mthumb -std=c99 -Os -Wall -Wextra -Werror -ffreestanding -ffunction-sections
SOURCES = startup.c uart.c string.c encoder.c main.c $(FIRMWARE)/testbench_link.c

board.elf: $(SOURCES) $(wildcard *.h) $(FIRMWARE)/testbench_link.h board.ld
	$(COMPILE) $(CFLAGS) -I. -I$(FIRMWARE) -nostdlib -T board.ld -Wl,--gc-sections -o $@ $(SOURCES)

# Puts the board's UART on a pty named ./tty until Ctrl-C. Without -nodefaults, QEMU would give the board a network.
.PHONY: serve
serve: board.elf
	socat PTY,link=tty,rawer EXEC:"qemu-system-arm -machine mps2-an385 -nodefaults -display none -serial stdio -kernel $<"
