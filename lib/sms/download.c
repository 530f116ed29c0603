// SPDX-License-Identifier: MIT
#include "lib/sms/download.h"

#include "lib/cat/objects.h"

bool cbs_page_parse(struct cbs_page *page, struct bytes coded)
{
	struct reader in = reader_of(coded);
	uint8_t page_parameter;

	page->serial_number = read_u16(&in);
	page->message_identifier = read_u16(&in);
	page->dcs = read_u8(&in);
	page_parameter = read_u8(&in);
	page->content = read_rest(&in);

	page->number = page_parameter >> 4;
	page->count = page_parameter & CBS_PAGES_MAX;
	/* Zero in either half means a message of one page. */
	if (!page->number || !page->count)
		page->number = page->count = 1;
	return page->content.len;
}

void cbs_page_write(struct writer *out, const struct cbs_page *page)
{
	if (page->content.len > CBS_CONTENT_SIZE) {
		out->overflow = true;
		return;
	}
	write_u16(out, page->serial_number);
	write_u16(out, page->message_identifier);
	write_u8(out, page->dcs);
	write_u8(out, page->number << 4 | page->count);
	write_bytes(out, page->content);
	write_fill(out, 0, CBS_CONTENT_SIZE - page->content.len);
}

void sms_pp_download_write(struct writer *out, struct bytes service_centre, struct bytes tpdu)
{
	size_t envelope = tlv_open(out, CAT_BER_SMS_PP_DOWNLOAD);

	cat_write_devices(out, CAT_DEVICE_NETWORK, CAT_DEVICE_UICC);
	if (service_centre.len)
		tlv_write(out, CAT_TAG_ADDRESS, service_centre);
	tlv_write(out, CAT_CR(CAT_TAG_SMS_TPDU), tpdu);
	tlv_close(out, envelope);
}

void cell_broadcast_download_write(struct writer *out, const struct cbs_page *page)
{
	size_t envelope = tlv_open(out, CAT_BER_CELL_BROADCAST_DOWNLOAD);
	size_t object;

	cat_write_devices(out, CAT_DEVICE_NETWORK, CAT_DEVICE_UICC);
	object = tlv_open(out, CAT_CR(CAT_TAG_CELL_BROADCAST_PAGE));
	cbs_page_write(out, page);
	tlv_close(out, object);
	tlv_close(out, envelope);
}

void ussd_download_write(struct writer *out, struct bytes string)
{
	size_t envelope = tlv_open(out, CAT_BER_USSD_DOWNLOAD);

	cat_write_devices(out, CAT_DEVICE_NETWORK, CAT_DEVICE_UICC);
	tlv_write(out, CAT_CR(CAT_TAG_USSD_STRING), string);
	tlv_close(out, envelope);
}
