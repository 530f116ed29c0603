# SPDX-License-Identifier: MIT
#
#   make install   honours prefix, DESTDIR and the folders below
#   make deb       the packages linux-uicc and linux-uicc-dkms, in build/deb/

prefix ?= /usr/local
bindir ?= $(prefix)/bin
libdir ?= $(prefix)/lib
includedir ?= $(prefix)/include
datadir ?= $(prefix)/share
sysconfdir ?= $(if $(filter /usr,$(prefix)),,$(prefix))/etc
driverdir ?= $(prefix)/lib/pcsc/drivers/serial
udevdir ?= $(prefix)/lib/udev/rules.d
unitdir ?= $(prefix)/lib/systemd/system
docdir ?= $(datadir)/doc/linux-uicc

VERSION := $(shell sed -n 's/.*UICC_VERSION "\(.*\)"/\1/p' tools/version.h)

# $(call install_template,SOURCE,TARGET)
install_template = mkdir -p '$(DESTDIR)$(dir $(2))' && \
	sed $(foreach name,VERSION bindir libdir includedir driverdir,-e 's|@$(name)@|$($(name))|g') \
		$(1) > '$(DESTDIR)$(2)' && chmod 644 '$(DESTDIR)$(2)'

.PHONY: install deb

install: all
	install -D $(O)/uicc '$(DESTDIR)$(bindir)/uicc'
	install -D -m 644 $(O)/$(LIBUICC) '$(DESTDIR)$(libdir)/libuicc.so.$(VERSION)'
	ln -sf libuicc.so.$(VERSION) '$(DESTDIR)$(libdir)/$(LIBUICC)'
	ln -sf $(LIBUICC) '$(DESTDIR)$(libdir)/libuicc.so'
	install -D -m 644 -t '$(DESTDIR)$(includedir)' tools/libuicc/uicc.h
	install -D -m 644 -t '$(DESTDIR)$(includedir)/linux' kmod/uapi/*.h
	install -D -m 644 -t '$(DESTDIR)$(driverdir)' $(O)/libifd-uicc.so
	install -D -m 644 -t '$(DESTDIR)$(udevdir)' tools/slot/60-uicc.rules
	install -D -m 644 tools/packaging/sysusers.conf '$(DESTDIR)$(prefix)/lib/sysusers.d/uicc.conf'
	install -D -m 644 tools/packaging/completion.bash \
		'$(DESTDIR)$(datadir)/bash-completion/completions/uicc'
	install -D -m 644 -t '$(DESTDIR)$(docdir)' README.rst
	cp -R Documentation/. '$(DESTDIR)$(docdir)'
	@$(call install_template,tools/libuicc/libuicc.pc.in,$(libdir)/pkgconfig/libuicc.pc)
	@$(call install_template,tools/packaging/uicc@.service,$(unitdir)/uicc@.service)
	@test -e '$(DESTDIR)$(sysconfdir)/reader.conf.d/uicc' || { \
		$(call install_template,tools/pcsc/reader.conf,$(sysconfdir)/reader.conf.d/uicc); }
	tools/packaging/man-pages $(O)/uicc '$(DESTDIR)$(datadir)/man/man1'

deb:
	@tools/scripts/need-packages build deb
	@rm -rf $(O)/deb
	@$(MAKE) install prefix=/usr DESTDIR=$(abspath $(O))/deb/linux-uicc \
		libdir=/usr/lib/$$(dpkg-architecture -q DEB_HOST_MULTIARCH) \
		udevdir=/lib/udev/rules.d unitdir=/lib/systemd/system
	@tools/packaging/make-debs $(VERSION) $(O)/deb
