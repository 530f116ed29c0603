# SPDX-License-Identifier: GPL-2.0
#
# UICC_TESTS=m adds the modules that only the tests load.

obj-m += uicc.o
uicc-y := $(addprefix kmod/, main.o slot.o session.o exchange.o device.o terminal_device.o card_device.o \
	netlink.o netlink_line.o ldisc.o line.o signals.o role_card.o role_reader.o)
uicc-y += $(addprefix kmod/iso7816/, rate.o atr.o pps.o link.o contacts.o t0_card.o \
	t0_reader.o t0_reader_reset.o t0_reader_command.o)

# <trace/define_trace.h> looks for trace.h on the include path.
CFLAGS_kmod/main.o := -I$(src)/kmod

ifeq ($(UICC_TESTS),m)
obj-m += uicc_wire.o
uicc_wire-y := tests/kselftest/wire/wire.o

obj-$(if $(CONFIG_KUNIT),m) += uicc_kunit.o
uicc_kunit-y := $(addprefix kmod/tests/, engines.o sim.o codec_test.o contacts_test.o \
	card_test.o reader_reset_test.o reader_command_test.o duplex_test.o)
endif
