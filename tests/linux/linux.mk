# The kernel is unpacked here, so the host's /boot is left alone.

LINUX := $(BUILD)/linux
LINUX_PACKAGES := qemu-system-x86 busybox-static cpio jq
LINUX_KERNEL ?= linux-image-amd64
LINUX_CASES ?= $(LINUX)/zipf.pages:2000,8000 $(LINUX)/phase.pages:2000
LINUX_TOLERANCE ?= 10
LINUX_GUEST := $(LINUX)/$(LINUX_KERNEL)

.PHONY: check-linux run-check-linux
check-linux: ## linux and mglru beside a real kernel under QEMU; LINUX_CASES='TRACE:FRAMES,... ...'
	$(call with_packages,$(LINUX_PACKAGES),run-check-linux)

run-check-linux: $(PROGRAM) $(LINUX_GUEST)/root.cpio $(LINUX)/zipf.pages $(LINUX)/phase.pages
	@tests/linux/compare $(PROGRAM) $(LINUX_GUEST) $(LINUX_TOLERANCE) $(LINUX_CASES)

$(LINUX_GUEST)/vmlinuz:
	@tests/linux/unpack-kernel $(LINUX_KERNEL) $(@D)

$(LINUX_GUEST)/root.cpio: $(LINUX_GUEST)/vmlinuz tests/linux/init tests/linux/replay.c
	@mkdir -p $(@D)/root/bin
	@cp /bin/busybox $(@D)/root/bin && ln -sf busybox $(@D)/root/bin/sh
	@cp tests/linux/init $(@D)/brd.ko $(@D)/root
	@$(CC) $(LANGUAGE) $(WARNINGS) -O2 -static tests/linux/replay.c -o $(@D)/root/replay
	@cd $(@D)/root && find . | cpio --quiet -o -H newc >../root.cpio

$(LINUX)/zipf.pages: | $(PROGRAM)
	@mkdir -p $(@D)
	@$(PROGRAM) gen zipf --pages 20000 --skew 0.9 --length 200000 --out $@

$(LINUX)/phase.pages: | $(PROGRAM)
	@mkdir -p $(@D)
	@$(PROGRAM) gen phase --pages 2500 --phase-length 20000 --length 200000 --out $@
