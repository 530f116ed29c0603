# SPDX-License-Identifier: MIT
#
# The files that "uicc init" writes are built into the program.

TEMPLATE := $(O)/gen/template.inc

$(TEMPLATE): $(sort $(wildcard tools/converter/template/*))
	$(call say,GEN,tools/converter/template)
	$(Q)for file in $^; do \
		echo "{ \"$${file##*/}\", (const char[]){"; \
		od -An -v -td1 $$file | sed 's/[0-9][0-9]*/&,/g'; \
		echo '0 } },'; \
	done > $@

$(O)/obj/tools/converter/template.o lint-user: $(TEMPLATE)
