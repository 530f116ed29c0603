# SPDX-License-Identifier: MIT

LIBUICC := libuicc.so.0

all run-tests: $(O)/$(LIBUICC)

$(O)/$(LIBUICC): $(O)/obj/tools/libuicc/uicc.o $(ARCHIVE) tools/libuicc/symbols.map
	$(call say,LD,$@)
	$(Q)$(CC) -shared -Wl,-z,defs,-soname,$(LIBUICC),--version-script,$(filter %.map,$^) \
		$(ALL_LDFLAGS) -o $@ $(filter-out %.map,$^) $(LIBRARY_LIBS)
