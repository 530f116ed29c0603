# SPDX-License-Identifier: GPL-2.0
#
# UICC_TESTS=m adds the modules that only the tests load.

obj-m += uicc.o
uicc-y := $(addprefix kmod/, main.o slot.o session.o exchange.o device.o terminal_device.o card_device.o \
	netlink.o netlink_line.o ldisc.o line.o signals.o role_card.o role_reader.o)
uicc-y += $(addprefix kmod/iso7816/, rate.o atr.o pps.o link.o t0_card.o t0_reader.o \
	t0_reader_reset.o t0_reader_command.o)

# <trace/define_trace.h> looks for trace.h on the include path.
CFLAGS_kmod/main.o := -I$(src)/kmod
