// The victim is the least recently used entry. The contract watches an arbitrary entry, a, of an
// arbitrary set: when every other entry is newer, a is the victim. Uses come one at a time, so that
// is always so of exactly one entry. An invalidated entry counts as the oldest, and after reset a
// lower index is older.
module lru_proof #(
    parameter Kind = 7,
    parameter Entries = 4,
    parameter Sets = 1,
    parameter ClockGating = 0,
    parameter ArrayReset = 1,
    parameter Lemmas = 1  // also assert what makes the contract inductive
) (
    input wire clk_i
);
  `include "replace/replace_unit.vh"

  localparam IndexBits = Entries > 1 ? $clog2(Entries) : 1;
  localparam SetBits = Sets > 1 ? $clog2(Sets) : 1;
  localparam SetStateBits = replace_state_bits(Kind, Entries, 1, 1, 0);

  wire started, reset, used, invalidate, victim_request, victim_valid;
  wire [SetBits-1:0] set;
  wire [IndexBits-1:0] index, victim;
  wire [Sets*SetStateBits-1:0] state;

  unit_environment #(
      .Kind       (Kind),
      .Entries    (Entries),
      .Sets       (Sets),
      .ClockGating(ClockGating),
      .ArrayReset (ArrayReset)
  ) u_environment (
      .clk_i           (clk_i),
      .started_o       (started),
      .reset_o         (reset),
      .used_o          (used),
      .invalidate_o    (invalidate),
      .set_o           (set),
      .index_o         (index),
      .victim_request_o(victim_request),
      .victim_valid_o  (victim_valid),
      .victim_o        (victim),
      .state_o         (state)
  );

  wire [SetBits-1:0] watched_set = $anyconst;
  wire [IndexBits-1:0] a = $anyconst, b = $anyconst;
  always @* assume (watched_set < Sets && a < Entries && b < Entries);

  localparam [Entries-1:0] One = 1;
  wire [Entries-1:0] others = ~(One << a);
  wire watched = set == watched_set;
  reg [Entries-1:0] newer;  // than a
  reg a_was_used;

  always @(posedge clk_i) begin
    if (reset) newer <= ~One << a;
    else if (watched && used) newer <= index == a ? 0 : newer | (One << index);
    else if (watched && invalidate) newer <= index == a ? others : newer & ~(One << index);
    a_was_used <= !reset && (a_was_used || (watched && used && index == a));
  end

  localparam HasPlaces = Kind == KindLruStack || Kind == KindLruRank;
  localparam LemmaCount = Lemmas == 0 ? 1 : HasPlaces ? 3 * Entries + 1 : Entries;
  wire [SetStateBits-1:0] set_state = state[watched_set*SetStateBits+:SetStateBits];
  wire [LemmaCount-1:0] lemmas;

  // As b is any entry, this says that victim == a. The lemmas are asserted below, so the condition
  // on them takes nothing away; it lets the solver use them.
  always @* begin
    if (started && &lemmas && victim_request && watched && newer == others) begin
      assert (victim_valid && victim < Entries && (victim != b || b == a));

      cover (a == 0 && a_was_used);
      cover (a == Entries - 1);
    end
  end

  genvar l;

  generate
    for (l = 0; l < LemmaCount; l = l + 1) begin : g_lemma
      always @* if (started) assert (lemmas[l]);
    end

    if (Lemmas == 0) begin : g_no_lemmas
      assign lemmas = 1'b1;
    end else if (HasPlaces) begin : g_places
      lru_place_lemmas #(
          .Entries(Entries),
          .Stack  (Kind == KindLruStack)
      ) u_lemmas (
          .clk_i       (clk_i),
          .reset_i     (reset),
          .used_i      (watched && used),
          .invalidate_i(watched && invalidate),
          .index_i     (index),
          .state_i     (set_state),
          .a_i         (a),
          .b_i         (b),
          .b_is_newer_i(newer[b]),
          .lemmas_o    (lemmas)
      );
    end else begin : g_pairs
      lru_pair_lemmas #(
          .Entries (Entries),
          .Triangle(Kind == KindLruTriangle)
      ) u_lemmas (
          .state_i (set_state),
          .a_i     (a),
          .newer_i (newer),
          .lemmas_o(lemmas)
      );
    end
  endgenerate
endmodule
