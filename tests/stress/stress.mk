TEST_PACKAGES += iverilog

STRESS_SEEDS ?= 1 2 3 4 5 6 7 8 9 10
STRESS_CYCLES ?= 2500000
# An edited copy of rtl/, to test in place of the built-in one.
export STRESS_RTL
COVERAGE_DIRECTORY := $(BUILD)/rtl-coverage

.PHONY: stress coverage measure-coverage
stress: ## a billion lockstep cycles; STRESS_SEEDS=1 runs a tenth, and STRESS_RTL=DIR your RTL
	$(call with_packages,$(RUN_PACKAGES),$(PROGRAM))
	@for seed in $(STRESS_SEEDS); do \
		XDG_CACHE_HOME='$(TEST_CACHE)' $(PROGRAM) verify --configuration 0..39 \
			--cycles $(STRESS_CYCLES) --seed $$seed --jobs $(JOBS) --wave $(BUILD)/stress.fst \
			$(if $(STRESS_RTL),--rtl "$$STRESS_RTL") || exit; \
	done

coverage: ## the RTL's line and toggle coverage under random traffic; each has a floor
	$(call with_packages,$(RUN_PACKAGES) $(TEST_PACKAGES),measure-coverage)

measure-coverage: $(BUILD)/tests/stress/coverage
	@rm -rf $(COVERAGE_DIRECTORY) && mkdir -p $(COVERAGE_DIRECTORY)
	@XDG_CACHE_HOME='$(TEST_CACHE)' $< $(JOBS) $(COVERAGE_DIRECTORY)
	@tests/stress/merge-coverage 98 88 $(COVERAGE_DIRECTORY)/*

# So that it is at least built by every test run.
check: $(BUILD)/tests/stress/coverage
