# The QEMU plugin is built into the program. QEMU loads it, so it has no sanitizers.

QEMU_PLUGIN := $(BUILD)/qemu_plugin.so
ASSETS += $(QEMU_PLUGIN)
RUN_PACKAGES += qemu-user
TEST_PACKAGES += valgrind

$(QEMU_PLUGIN): sim/record/qemu_plugin.c sim/record/qemu_api.h sim/record/channel.h \
		sim/trace/packed.h sim/trace/record.h
	@mkdir -p $(@D)
	@$(CC) $(LANGUAGE) $(WARNINGS) $(CPPFLAGS) -O2 -pthread -fPIC -fno-plt -shared -s $< -o $@

WORKLOADS := $(patsubst %,$(BUILD)/workloads/%.mmt,sort database compressor compiler graph)
WORKLOAD_PACKAGES := qemu-user sqlite3 zstd graphviz mawk

.PHONY: workloads
workloads: ## record five real programs, of 64 MB to 1 GB, into build/workloads
	$(call with_packages,$(WORKLOAD_PACKAGES),$(WORKLOADS))

$(WORKLOADS): $(BUILD)/workloads/%.mmt: sim/record/record-workload | $(PROGRAM)
	@mkdir -p $(@D)
	sim/record/record-workload $(PROGRAM) $* $@ --reduce 1024

# Eight million references of each, unreduced, for memories too small for the whole.
WORKLOAD_PARTS := $(WORKLOADS:.mmt=-part.mmt)

$(WORKLOAD_PARTS): $(BUILD)/workloads/%-part.mmt: sim/record/record-workload | $(PROGRAM)
	@mkdir -p $(@D)
	sim/record/record-workload $(PROGRAM) $* $@ --skip 1000000000 --limit 8000000
