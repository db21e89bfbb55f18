.PHONY: test-install
test-install: ## install a clone by both routes, and use it as another user (needs root or sudo)
	@sim/packaging/install-packages $(sort $(BUILD_PACKAGES) $(RUN_PACKAGES)) \
		git dpkg-dev pkgconf libsystemc-dev valgrind
	@tests/install/run
