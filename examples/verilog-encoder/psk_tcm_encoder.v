// The 8-PSK and 16-PSK trellis encoder of US 5,233,630: one symbol a clock, synthesisable.
module psk_tcm_encoder (
    input  wire       clock,
    input  wire       reset,    // synchronous
    input  wire       sixteen,  // 16-PSK; else 8-PSK, where data[2] is ignored
    input  wire [2:0] data,     // first bit on the left; data[0] is the one that is coded
    output reg  [3:0] label
);
    // The newest bit is on the left, so these read as the octal generators do.
    localparam [6:0] TAPS_B = 7'o171;
    localparam [6:0] TAPS_C = 7'o133;

    reg [5:0] history;
    reg [1:0] sum0, sum1;

    wire [6:0] window = {history[5] ^ data[0], history};
    wire b = ^(window & TAPS_B);
    wire c = ^(window & TAPS_C);

    // Two differential coders; b selects the one that moves. That cancels every even rotation.
    wire [1:0] uncoded = sixteen ? {data[2], data[2] ^ data[1]} : {1'b0, data[1]};
    wire [1:0] point = ((b ? sum1 : sum0) + uncoded) & {sixteen, 1'b1};

    always @(posedge clock) begin
        if (reset) begin
            history <= 0;
            sum0 <= 0;
            sum1 <= 0;
            label <= 0;
        end else begin
            history <= window[6:1];
            if (b) sum1 <= point;
            else sum0 <= point;
            label <= {point[1], point[1] ^ point[0], b, c};
        end
    end
endmodule
