// Clocks a .bits file through the encoder and writes a .sym file: +in=FILE +out=FILE +M=8|16
module harness;
    reg clock = 0, reset = 1;
    reg [2:0] data = 0;
    wire [3:0] label;
    reg [8*1024-1:0] in_name, out_name;
    integer order, in, out, letter, bits = 0;

    psk_tcm_encoder encoder (.clock(clock), .reset(reset), .sixteen(order == 16), .data(data), .label(label));

    task tick;
        begin
            #1 clock = 1;
            #1 clock = 0;
        end
    endtask

    initial begin
        if (!$value$plusargs("in=%s", in_name) || !$value$plusargs("out=%s", out_name) || !$value$plusargs("M=%d", order))
            $fatal(1, "usage: vvp encoder.vvp +in=FILE +out=FILE +M=8|16");
        in = $fopen(in_name, "r");
        out = $fopen(out_name, "w");
        tick;
        reset = 0;
        for (letter = $fgetc(in); letter >= 0; letter = $fgetc(in)) begin
            if (letter == "0" || letter == "1") begin
                data = {data[1:0], letter == "1"};
                bits = bits + 1;
                if (bits % (order == 16 ? 3 : 2) == 0) begin
                    tick;
                    $fdisplay(out, "%0d", label);
                end
            end
        end
        $fclose(out);
        $finish;
    end
endmodule
