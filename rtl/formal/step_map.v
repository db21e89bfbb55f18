// For Yosys's techmap: the step of an induction. An assertion is given on the first clock, and is
// to be shown on the next.
module \$assert (
    input wire A,
    input wire EN
);
  wire first;
  \$initstate u_first (.Y(first));
  \$assume u_given (
      .A (A),
      .EN(EN && first)
  );
  \$assert u_shown (
      .A (A),
      .EN(EN && !first)
  );
endmodule
