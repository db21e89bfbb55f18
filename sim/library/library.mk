# libmmusim: the MMU's model behind mmusim.h. Both forms of it export mmusim_* and nothing else.

# The soname. It changes only when a program linked with an earlier release would break, which
# tests/released checks; new functions leave it alone.
ABI_VERSION := 0
STATIC_LIBRARY := $(BUILD)/lib/libmmusim.a
SHARED_LIBRARY := $(BUILD)/lib/libmmusim.so.$(ABI_VERSION)
LIBRARY_SOURCES := $(wildcard sim/library/*.c) sim/design/machines.c sim/system/option_file.c \
	$(filter model/base/% model/design/% model/mmu/% model/replace/%,$(MODEL_SOURCES))
OBJCOPY ?= objcopy
TIDY_FLAGS += -Isim/library

.PHONY: library
library: ## build libmmusim in build/lib
	$(call with_packages,,$(STATIC_LIBRARY) $(SHARED_LIBRARY))

$(BUILD)/objects/pic/%.o: %.c
	@mkdir -p $(@D)
	@$(COMPILE) -fPIC -fno-semantic-interposition -fno-lto -MMD -MP -c $< -o $@

# Of the program's assets it has only the machines.
$(BUILD)/lib/assets.o: $(MACHINE_FILES) sim/packaging/embed-assets
	@mkdir -p $(@D)
	@sim/packaging/embed-assets $(MACHINE_FILES) >$(@:.o=.c)
	@CCACHE_DISABLE=1 $(COMPILE) -fPIC -fno-lto -c $(@:.o=.c) -o $@

# One object, so that the model's own names can be made local.
$(BUILD)/lib/mmusim.o: $(LIBRARY_SOURCES:%.c=$(BUILD)/objects/pic/%.o) $(BUILD)/lib/assets.o
	@mkdir -p $(@D)
	@$(CC) -r -nostdlib $^ -o $@
	@$(OBJCOPY) --wildcard --keep-global-symbol='mmusim_*' $@

$(STATIC_LIBRARY): $(BUILD)/lib/mmusim.o
	@rm -f $@
	@$(AR) rcs $@ $<

$(SHARED_LIBRARY): $(BUILD)/lib/mmusim.o
	@$(LINK) -shared -Wl,-soname,$(@F) -Wl,--no-undefined $< -lm -o $@

$(BUILD)/examples/embed: sim/library/example/embed.c $(STATIC_LIBRARY)
	@mkdir -p $(@D)
	@$(COMPILE) -Isim/library $^ -lm -o $@

check-library/test_library: $(BUILD)/examples/embed $(SHARED_LIBRARY)
