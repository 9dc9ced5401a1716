encoder.vvp: harness.v psk_tcm_encoder.v
	iverilog -g2012 -Wall -o $@ $^
