# Numbers and Markdown for tables.jq.

def geomean: map(log) | add / length | exp;

# The input's groups, in the order in which each first appears.
def groups(key): . as $rows | reduce (.[] | key) as $key ([]; if any(. == $key) then . else . + [$key] end)
  | map(. as $key | $rows | map(select(key == $key)));

def commas: if length > 3 then (.[:-3] | commas) + "," + .[-3:] else . end;

def fixed($decimals):
  if . == null then error("a figure is missing") else . end
  | (if . < 0 then "-" else "" end) as $sign
  | (fabs * pow(10; $decimals) | round | tostring) as $digits
  | (([range($decimals + 1 - ($digits | length)) | "0"] | join("")) + $digits) as $padded
  | $sign + if $decimals == 0 then $padded | commas
            else ($padded[:-$decimals] | commas) + "." + $padded[-$decimals:] end;

def bytes:
  if . >= 4194304 then "\(. / 1048576 | fixed(0)) MB"
  elif . >= 4096 then "\(. / 1024 | fixed(0)) KB"
  else "\(fixed(0)) B" end;

def code: "`\(.)`";

def table($headings):
  def line: "|" + join("|") + "|";
  [($headings | line), ($headings | map("---") | line), (.[] | map(tostring) | line)] | join("\n");
