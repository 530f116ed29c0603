# SPDX-License-Identifier: MIT
#
# A test applet is built after each CAP file that its "args" names, as in
# "--import $BUILD/tests/applets/shapes.cap".

imported_caps = $(subst $$BUILD,$(O),$(filter %.cap,$(file <$(1))))

$(foreach args,$(wildcard tests/applets/*/args), \
	$(eval $(O)/$(args:/args=.cap): $(call imported_caps,$(args))))
