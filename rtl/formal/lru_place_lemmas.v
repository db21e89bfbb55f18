// The invariant behind lru_proof for the stack and the ranks: the words are a permutation, in which
// b stands before a if it is newer. A place is one-hot, and bit 0 is the newest.
//
// The places of a and b are followed in registers of their own. That parts the reasoning about
// words from that about order, which together are too much for a SAT solver at 32 entries.
module lru_place_lemmas #(
    parameter Entries = 4,
    parameter Stack = 0,
    // Derived
    parameter IndexBits = $clog2(Entries)
) (
    input  wire                         clk_i,
    input  wire                         reset_i,
    input  wire                         used_i,
    input  wire                         invalidate_i,
    input  wire [        IndexBits-1:0] index_i,
    input  wire [Entries*IndexBits-1:0] state_i,
    input  wire [        IndexBits-1:0] a_i,
    input  wire [        IndexBits-1:0] b_i,
    input  wire                         b_is_newer_i,
    output wire [          3*Entries:0] lemmas_o
);
  localparam [Entries-1:0] Newest = 1, Oldest = Newest << (Entries - 1);

  function automatic is_one_hot(input [Entries-1:0] bits);
    is_one_hot = bits != 0 && (bits & (bits - 1'b1)) == 0;
  endfunction

  wire [Entries-1:0] holds_index;
  wire [IndexBits-1:0] indexed_word = state_i[index_i*IndexBits+:IndexBits];
  wire [Entries-1:0] from = Stack != 0 ? holds_index : Newest << indexed_word;
  wire [Entries-1:0] ahead = from - 1'b1;

  function automatic [Entries-1:0] moved(input [IndexBits-1:0] entry, input [Entries-1:0] place);
    if (reset_i) moved = Oldest >> entry;
    else if (used_i) moved = index_i == entry ? Newest : (place & ahead) << 1 | place & ~ahead;
    else if (!invalidate_i) moved = place;
    else moved = index_i == entry ? Oldest : place & ahead | (place & ~ahead) >> 1;
  endfunction

  reg [Entries-1:0] place_a, place_b;
  always @(posedge clk_i) {place_a, place_b} <= {moved(a_i, place_a), moved(b_i, place_b)};

  assign lemmas_o[3*Entries] = is_one_hot(place_a) && is_one_hot(place_b) &&
      (!b_is_newer_i || place_b < place_a);

  genvar e, c;

  generate
    for (e = 0; e < Entries; e = e + 1) begin : g_word
      wire [IndexBits-1:0] word = state_i[e*IndexBits+:IndexBits];
      wire [Entries-1:0] holds_e;
      for (c = 0; c < Entries; c = c + 1) begin : g_other
        assign holds_e[c] = state_i[c*IndexBits+:IndexBits] == e;
      end

      assign holds_index[e] = word == index_i;

      // Said of each value, since a SAT solver cannot find the pigeonhole principle.
      assign lemmas_o[e] = word < Entries && is_one_hot(holds_e);
      if (Stack != 0) begin : g_stack
        assign lemmas_o[Entries+e]   = place_a[e] == (word == a_i);
        assign lemmas_o[2*Entries+e] = place_b[e] == (word == b_i);
      end else begin : g_ranks
        assign lemmas_o[Entries+e]   = a_i != e || place_a == Newest << word;
        assign lemmas_o[2*Entries+e] = b_i != e || place_b == Newest << word;
      end
    end
  endgenerate
endmodule
