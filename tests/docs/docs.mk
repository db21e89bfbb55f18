PAGES := README.md $(wildcard docs/*.md)

.PHONY: reference test-docs lint-links
reference: all ## write docs/reference.md from the program's tables
	@$(PROGRAM) --reference >$(BUILD)/reference.md && cp $(BUILD)/reference.md docs/reference.md

# The findings page has only `make study`, which is too long to run here.
test-docs: ## run the examples in the manual, and compare the output that they show
	$(call with_packages,$(RUN_PACKAGES) $(TEST_PACKAGES),$(PROGRAM) $(BUILD)/examples/embed \
		$(BUILD)/examples/platform)
	@$(PROGRAM) --reference | diff docs/reference.md - || \
		{ echo "docs/reference.md is stale: run 'make reference'" >&2; exit 1; }
	@XDG_CACHE_HOME='$(TEST_CACHE)' tests/docs/run-examples $(BUILD) \
		$(filter-out docs/findings.md,$(PAGES))

lint-all: lint-links
lint-links:
	@tests/docs/check-links $(PAGES) $(call find_files,tests waveforms,-name '*.md')
