# SPDX-License-Identifier: MIT

all run-tests: $(O)/libifd-uicc.so

$(O)/libifd-uicc.so: $(O)/obj/tools/pcsc/ifd_handler.o $(ARCHIVE)
	$(call say,LD,$@)
	$(Q)$(CC) -shared -Wl,-z,defs $(ALL_LDFLAGS) -o $@ $^ $(LIBRARY_LIBS)
