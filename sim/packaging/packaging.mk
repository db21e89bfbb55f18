# Installation, and the Debian package.

PREFIX ?= /usr/local
DESTDIR ?=
RECOMMENDED_PACKAGES := gtkwave libsystemc-dev nextpnr-ice40
SUGGESTED_PACKAGES := qflow valgrind
SHIPPED := $(PROGRAM) $(BUILD)/mmusim.1 $(BUILD)/mmusim.bash $(STATIC_LIBRARY) $(SHARED_LIBRARY)

shell_quote = '$(subst ','\'',$(1))'
# Not every shell expands the ~ of PREFIX=~/.local.
at_home = $(if $(filter ~ ~/%,$(firstword $(1))),$(subst ^~,$(HOME),^$(1)),$(1))
INSTALL_PLACE = $(call shell_quote,$(call at_home,$(PREFIX))) $(call shell_quote,$(DESTDIR))

.PHONY: shipped install uninstall deb
shipped: $(SHIPPED)
	@:

# A staged tree will run on some other machine, so this one needs no tools for it.
install: ## install under PREFIX (/usr/local), or stage under DESTDIR
	$(call with_packages,$(if $(DESTDIR),,$(RUN_PACKAGES)),shipped)
	@sim/packaging/install-files $(BUILD) $(VERSION) $(INSTALL_PLACE)

uninstall: ## remove what install put under PREFIX
	@sim/packaging/uninstall-files $(INSTALL_PLACE)

deb: ## build a Debian package in build/
	$(call with_packages,dpkg-dev,shipped)
	@sim/packaging/build-deb $(BUILD) $(VERSION) '$(sort $(RUN_PACKAGES))' \
		'$(RECOMMENDED_PACKAGES)' '$(SUGGESTED_PACKAGES)'
