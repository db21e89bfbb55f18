// The invariant behind lru_proof for the matrix and the triangle: the flops put entry a before each
// entry that is newer. It needs no transitivity, which is slow to prove.
module lru_pair_lemmas #(
    parameter Entries = 4,
    parameter Triangle = 0,
    // Derived
    parameter IndexBits = $clog2(Entries),
    parameter StateBits = Triangle != 0 ? Entries * (Entries - 1) / 2 : Entries * Entries
) (
    input  wire [StateBits-1:0] state_i,
    input  wire [IndexBits-1:0] a_i,
    input  wire [  Entries-1:0] newer_i,  // than a
    output wire [  Entries-1:0] lemmas_o
);
  genvar e, c;

  generate
    for (e = 0; e < Entries; e = e + 1) begin : g_entry
      // In the matrix, entries unused since reset are tied, and the lower comes first.
      wire [Entries-1:0] precedes;
      for (c = 0; c < Entries; c = c + 1) begin : g_other
        if (Triangle == 0)
          assign precedes[c] = !state_i[e*Entries+c] && (c >= e || state_i[c*Entries+e]);
        else if (c < e) assign precedes[c] = state_i[e*(e-1)/2+c];
        else assign precedes[c] = c == e || !state_i[c*(c-1)/2+e];
      end

      assign lemmas_o[e] = a_i != e || (precedes[e] && (newer_i & ~precedes) == 0);
    end
  endgenerate
endmodule
