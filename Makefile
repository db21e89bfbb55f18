# `make help` lists the targets. Each area keeps its own rules in a .mk file beside its sources.

VERSION := 0.2.0
BUILD ?= build
JOBS ?= $(shell nproc)
MAKEFLAGS += --no-builtin-rules --no-print-directory
.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.SECONDARY:

# Debian packages, by what needs them. Fragments add their own.
BUILD_PACKAGES := gcc libc6-dev libarchive-dev libzstd-dev libjansson-dev nettle-dev
RUN_PACKAGES := g++ verilator zlib1g-dev yosys qflow-tech-osu018
TEST_PACKAGES := libcmocka-dev
LINT_PACKAGES := clang-format clang-tidy shellcheck

CFLAGS ?= -O2 -g
WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wformat=2 -Wundef -Wvla \
	-Wstrict-prototypes -Wmissing-prototypes -Wwrite-strings $(if $(WERROR),-Werror)
SANITIZERS := $(if $(SANITIZE),-fsanitize=address -fsanitize=undefined -fno-sanitize-recover=all)
LANGUAGE := -std=c11 -D_GNU_SOURCE -I. -DMMUSIM_VERSION='"$(VERSION)"'
COMPILE = $(CC) $(LANGUAGE) $(WARNINGS) $(SANITIZERS) -pthread $(CPPFLAGS) $(CFLAGS)
LINK = $(CC) $(SANITIZERS) -pthread $(CFLAGS) $(LDFLAGS)
LIBRARIES := -larchive -lzstd -ljansson -lnettle -ldl -lm $(LDLIBS)

find_files = $(sort $(shell find $(1) -type f $(2)))
objects_of = $(patsubst %.c,$(BUILD)/objects/%.o,$(1))

PROGRAM := $(BUILD)/mmusim
MODEL_SOURCES := $(call find_files,model,-name '*.c')
SIM_SOURCES := $(call find_files,sim,-name '*.c' ! -path sim/main.c ! -path '*/example/*')
RTL_SOURCES := $(call find_files,rtl,-name '*.v' ! -path 'rtl/formal/*')
ASSETS := $(call find_files,rtl,-name '*.v*' ! -path 'rtl/formal/*')
# All but main, for the program, the tests and the benchmarks to link.
INTERNALS := $(BUILD)/libinternals.a

# Installs the packages in $(1), then makes $(2) on every core. Packages must be there before the
# compiler starts, which prerequisites cannot promise under -j.
define with_packages
	@sim/packaging/install-packages $(sort $(BUILD_PACKAGES) $(1))
	@+$(MAKE) $(if $(filter -j%,$(MAKEFLAGS)),,-j$(JOBS)) --output-sync=line $(2)
endef

include $(call find_files,model rtl sim tests waveforms docs,-name '*.mk')

.PHONY: all run clean help
all: ## build build/mmusim
	$(call with_packages,,$(PROGRAM))

run: ## co-simulate a real program under five policies and OPT, and print faults beside cost
	$(call with_packages,$(RUN_PACKAGES),$(PROGRAM))
	$(PROGRAM) cosim tests/data/traces/gzip.lackey.xz --frames 32 --area \
		--policy opt,fifo,clock,aging,lru-counter,lru-matrix --wave $(BUILD)/run.fst --wave-to 2000

$(BUILD)/objects/%.o: %.c
	@mkdir -p $(@D)
	@$(COMPILE) -MMD -MP -c $< -o $@

# The version is set here, so a build that is already there must follow it.
VERSIONED := $(shell grep -rl --include='*.c' MMUSIM_VERSION sim tests)
$(call objects_of,$(VERSIONED) $(VERSIONED:%=pic/%)): Makefile

$(BUILD)/assets.o: $(ASSETS) sim/packaging/embed-assets $(filter %.mk,$(MAKEFILE_LIST))
	@mkdir -p $(@D)
	@sim/packaging/embed-assets $(sort $(ASSETS)) >$(BUILD)/assets.c
	@CCACHE_DISABLE=1 $(COMPILE) -c $(BUILD)/assets.c -o $@

$(INTERNALS): $(call objects_of,$(MODEL_SOURCES) $(SIM_SOURCES)) $(BUILD)/assets.o
	@rm -f $@
	@$(AR) qcs $@ $^

$(PROGRAM): $(call objects_of,sim/main.c) $(INTERNALS)
	@$(LINK) $^ $(LIBRARIES) -o $@
	@echo "Built $@"

clean: ## remove all that was built
	rm -rf $(BUILD)

help: ## list these targets
	@sed -n 's/^\([a-z-]*\):.* ## /\1\t/p' $(filter-out %.d,$(MAKEFILE_LIST)) | sort | expand -t 18

-include $(shell find $(BUILD)/objects -name '*.d' 2>/dev/null)
