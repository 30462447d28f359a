// Plays words.mem as serial lanes into a small vesa-24 receiver, which prints each pixel.
module receiver (input wire bit_clock, lvds_clock, input wire [3:0] lvds_data);
    reg [6:0] clock = 0, d0, d1, d2, d3;
    always @(posedge bit_clock) begin
        if (clock == 7'b1100011 && d2[6])
            $display("%h%h%h", {d3[1:0], d0[5:0]}, {d3[3:2], d1[4:0], d0[6]}, {d3[5:4], d2[3:0], d1[6:5]});
        clock <= {clock[5:0], lvds_clock};
        d0 <= {d0[5:0], lvds_data[0]};
        d1 <= {d1[5:0], lvds_data[1]};
        d2 <= {d2[5:0], lvds_data[2]};
        d3 <= {d3[5:0], lvds_data[3]};
    end
endmodule

module bench;
    parameter CLOCKS = 1;
    reg [34:0] words[0:CLOCKS-1];
    reg bit_clock = 0, lvds_clock;
    reg [3:0] lvds_data;
    integer i, slot;
    receiver panel (bit_clock, lvds_clock, lvds_data);
    initial begin
        $readmemh("words.mem", words);
        $dumpfile("icarus.vcd");
        $dumpvars(0, bench);
        for (i = 0; i < CLOCKS; i = i + 1)
            for (slot = 6; slot >= 0; slot = slot - 1) begin
                lvds_clock = words[i][28+slot];
                lvds_data  = {words[i][21+slot], words[i][14+slot], words[i][7+slot], words[i][slot]};
                #1 bit_clock = 1;
                #1 bit_clock = 0;
            end
    end
endmodule
