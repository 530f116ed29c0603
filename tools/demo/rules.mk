# SPDX-License-Identifier: MIT

.PHONY: demo

demo:
	@tools/scripts/need-packages build guest
	@$(MAKE) all
	@BUILD=$(abspath $(O)) tools/demo/run
