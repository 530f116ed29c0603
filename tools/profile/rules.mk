# SPDX-License-Identifier: MIT
#
# The default profile is built into the program.

DEFAULT_PROFILE := $(O)/gen/default_profile.inc

$(DEFAULT_PROFILE): tools/profile/default.yaml
	$(call say,GEN,$<)
	$(Q)od -An -v -tu1 $< | sed 's/[0-9][0-9]*/&,/g' > $@

$(O)/obj/tools/profile/profile.o lint-user: $(DEFAULT_PROFILE)
