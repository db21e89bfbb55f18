# Peers come from DINERO, LIBCACHESIM and RELEASED, an earlier mmusim; none is built here.
# BENCH_SECTIONS picks some of the sections in bench.c. The inputs take 6 GB.

BENCH := $(BUILD)/bench
BENCH_REFERENCES ?= 40000000
# A trace that mostly misses in 32,768 frames, such as P3 of the ARC paper; it adds a row.
BENCH_MISS_TRACE ?=
BENCH_REAL := $(BENCH)/main $(BENCH)/large $(if $(BENCH_MISS_TRACE),$(BENCH)/misses)
BENCH_MADE := $(BENCH)/wide.mmt $(BENCH)/tenth.mmt $(BENCH)/scattered.mmt
BENCH_INPUTS := $(BENCH_MADE) $(BENCH_REAL:=.mmt) $(if $(LIBCACHESIM),$(BENCH_REAL:=.oracleGeneral))
BENCH_INPUTS += $(if $(DINERO),$(addprefix $(BENCH)/,data.mmt data.physical main.physical))

.PHONY: bench bench-inputs
bench: ## speed against DINERO, LIBCACHESIM and RELEASED, if set, and against itself
	$(call with_packages,$(RUN_PACKAGES) $(TEST_PACKAGES) valgrind xz-utils mawk,bench-inputs)
	@cd $(BENCH) && MMUSIM='$(abspath $(PROGRAM))' DINERO='$(abspath $(DINERO))' \
		LIBCACHESIM='$(abspath $(LIBCACHESIM))' RELEASED='$(abspath $(RELEASED))' \
		'$(abspath $(BUILD))/tests/bench/bench' $(BENCH_SECTIONS)

bench-inputs: $(PROGRAM) $(BUILD)/tests/bench/bench $(BENCH_INPUTS)

$(BUILD)/tests/bench/bench: $(call objects_of,$(addprefix tests/bench/,race.c figures.c peers.c machines.c))

$(BENCH)/main.din: | $(PROGRAM)
	@mkdir -p $(@D)
	cat /usr/share/common-licenses/* >$(BENCH)/text
	$(PROGRAM) record --out $(BENCH)/recorded.mmt --limit $(BENCH_REFERENCES) -- \
		xz --stdout $(BENCH)/text >/dev/null
	$(PROGRAM) convert $(BENCH)/recorded.mmt --out $@

# A stretch of the workload with the largest footprint, not reduced.
$(BENCH)/large-recorded.mmt: | $(PROGRAM)
	@mkdir -p $(@D)
	sim/record/record-workload $(PROGRAM) sort $@ --skip 1000000000 --limit 100000000

$(BENCH)/large.din: $(BENCH)/large-recorded.mmt
	$(PROGRAM) convert $< --out $@

$(BENCH)/main.mmt $(BENCH)/large.mmt: %.mmt: %.din $(PROGRAM)
	$(PROGRAM) convert $< --out $@

$(BENCH)/data.mmt: $(BENCH)/main.mmt
	$(PROGRAM) convert $< --only data --out $@

$(BENCH)/%.physical: $(BENCH)/%.mmt $(BUILD)/tests/bench/write_physical
	$(BUILD)/tests/bench/write_physical $< $@

$(BENCH)/wide.mmt: PATTERN := zipf --skew 0.6 --pages 6M --length 24M
$(BENCH)/tenth.mmt: PATTERN := zipf --skew 0.6 --pages 629146 --length 2516582
# Just past a power of two, where the directory's hash table is emptiest.
$(BENCH)/scattered.mmt: PATTERN := uniform --pages 128M --length 2400000
$(BENCH_MADE): | $(PROGRAM)
	@mkdir -p $(@D)
	$(PROGRAM) gen $(PATTERN) --stores 0.3 | $(PROGRAM) convert - --out $@

$(BENCH)/misses.mmt: $(BENCH_MISS_TRACE) $(PROGRAM)
	@mkdir -p $(@D)
	$(PROGRAM) convert $< --out $@

# Gigabytes, which a new build of the program would not change.
$(BENCH)/%.oracleGeneral: | $(BENCH)/%.mmt $(BUILD)/tests/bench/write_oracle
	$(BUILD)/tests/bench/write_oracle $(@:.oracleGeneral=.mmt) $@

$(BENCH)/main.oracleGeneral $(BENCH)/large.oracleGeneral: %.oracleGeneral: %.din
$(BENCH)/misses.oracleGeneral: $(BENCH_MISS_TRACE)
