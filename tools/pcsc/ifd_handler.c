// SPDX-License-Identifier: MIT
/* The entry points of a pcsc-lite reader driver (IFD Handler API 3.0). */
#include <stdio.h>

#pragma GCC visibility push(default)
#include <ifdhandler.h>
#pragma GCC visibility pop
#include <reader.h>

#include "tools/pcsc/reader.h"

/* The high half of a logical unit number counts this driver's readers. */
#define LUN_READER(lun) ((lun) >> 16)

/* pcscd calls for one reader at a time, and readers share nothing. */
static struct reader_slot readers[PCSCLITE_MAX_READERS_CONTEXTS];

static struct reader_slot *reader_at(DWORD lun)
{
	return &readers[LUN_READER(lun) % ARRAY_SIZE(readers)];
}

static RESPONSECODE report(const struct error *err, RESPONSECODE code)
{
	fprintf(stderr, "uicc reader driver: %s\n", err->text);
	return code;
}

static RESPONSECODE give(struct bytes bytes, PUCHAR buffer, PDWORD len)
{
	if (*len < bytes.len)
		return IFD_ERROR_INSUFFICIENT_BUFFER;
	if (bytes.len)
		memcpy(buffer, bytes.data, bytes.len);
	*len = bytes.len;
	return IFD_SUCCESS;
}

static RESPONSECODE give_byte(uint8_t value, PUCHAR buffer, PDWORD len)
{
	return give(bytes_of(&value, 1), buffer, len);
}

static struct bytes atr_of(const struct reader_slot *reader)
{
	const struct connection *connection = reader->connection;

	return connection ? bytes_of(connection->atr.bytes, connection->atr.len) : NO_BYTES;
}

RESPONSECODE IFDHCreateChannelByName(DWORD Lun, LPSTR DeviceName)
{
	struct error err;

	return reader_open(reader_at(Lun), DeviceName, &err) ? report(&err, IFD_NO_SUCH_DEVICE) :
							       IFD_SUCCESS;
}

/* With no DEVICENAME, CHANNELID is the number of a slot. */
RESPONSECODE IFDHCreateChannel(DWORD Lun, DWORD Channel)
{
	char name[64];

	snprintf(name, sizeof(name), "/dev/uicc%lu", (unsigned long)Channel);
	return IFDHCreateChannelByName(Lun, name);
}

RESPONSECODE IFDHCloseChannel(DWORD Lun)
{
	reader_close(reader_at(Lun));
	return IFD_SUCCESS;
}

RESPONSECODE IFDHGetCapabilities(DWORD Lun, DWORD Tag, PDWORD Length, PUCHAR Value)
{
	switch (Tag) {
	case TAG_IFD_ATR:
	case SCARD_ATTR_ATR_STRING:
		return give(atr_of(reader_at(Lun)), Value, Length);
	case TAG_IFD_SIMULTANEOUS_ACCESS:
		return give_byte(ARRAY_SIZE(readers), Value, Length);
	case TAG_IFD_SLOTS_NUMBER:
	case TAG_IFD_THREAD_SAFE:
		return give_byte(1, Value, Length);
	default:
		return IFD_ERROR_TAG;
	}
}

RESPONSECODE IFDHSetCapabilities(DWORD Lun, DWORD Tag, DWORD Length, PUCHAR Value)
{
	return IFD_ERROR_TAG;
}

RESPONSECODE IFDHSetProtocolParameters(DWORD Lun, DWORD Protocol, UCHAR Flags, UCHAR PTS1,
				       UCHAR PTS2, UCHAR PTS3)
{
	return Protocol == SCARD_PROTOCOL_T0 ? IFD_SUCCESS : IFD_PROTOCOL_NOT_SUPPORTED;
}

RESPONSECODE IFDHPowerICC(DWORD Lun, DWORD Action, PUCHAR Atr, PDWORD AtrLength)
{
	struct reader_slot *reader = reader_at(Lun);
	struct error err;

	if (Action == IFD_POWER_DOWN)
		reader_power_off(reader);
	else if (Action != IFD_POWER_UP && Action != IFD_RESET)
		return IFD_NOT_SUPPORTED;
	else if (reader_reset(reader, &err))
		return report(&err, IFD_ERROR_POWER_ACTION);

	*AtrLength = MAX_ATR_SIZE;
	return give(atr_of(reader), Atr, AtrLength);
}

RESPONSECODE IFDHTransmitToICC(DWORD Lun, SCARD_IO_HEADER SendPci, PUCHAR TxBuffer, DWORD TxLength,
			       PUCHAR RxBuffer, PDWORD RxLength, PSCARD_IO_HEADER RecvPci)
{
	struct response response;
	struct error err;

	if (reader_transmit(reader_at(Lun), bytes_of(TxBuffer, TxLength), &response, &err)) {
		*RxLength = 0;
		return report(&err, IFD_COMMUNICATION_ERROR);
	}
	if (RecvPci)
		RecvPci->Protocol = SendPci.Protocol;
	return give(response_bytes(&response), RxBuffer, RxLength);
}

/* The reader has no features, such as a PIN pad, to list or to use. */
RESPONSECODE IFDHControl(DWORD Lun, DWORD dwControlCode, PUCHAR TxBuffer, DWORD TxLength,
			 PUCHAR RxBuffer, DWORD RxLength, LPDWORD pdwBytesReturned)
{
	*pdwBytesReturned = 0;
	return dwControlCode == CM_IOCTL_GET_FEATURE_REQUEST ? IFD_SUCCESS :
							       IFD_ERROR_NOT_SUPPORTED;
}

RESPONSECODE IFDHICCPresence(DWORD Lun)
{
	return reader_has_card(reader_at(Lun)) ? IFD_ICC_PRESENT : IFD_ICC_NOT_PRESENT;
}
