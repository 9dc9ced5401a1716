FIRMWARE ?= ../../firmware
LINK ?= -DTBL_MAX_PAYLOAD=4096 -DTBL_WINDOW=4
CFLAGS = -std=c99 -O2 -Wall -Wextra -Wpedantic -Werror

decoder: main.c decoder.c decoder.h $(addprefix $(FIRMWARE)/testbench_,link.c link.h compact.c compact.h)
	$(CC) $(CFLAGS) $(LINK) -I$(FIRMWARE) -o $@ $(filter %.c,$^) -lfec -lm

# Puts the decoder on a pty named ./tty until Ctrl-C.
.PHONY: serve
serve: decoder
	socat PTY,link=tty,rawer EXEC:./decoder
