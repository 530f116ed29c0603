/* SPDX-License-Identifier: GPL-2.0 */
/* The character devices /dev/uiccN and /dev/uiccN-card. An open file holds a struct uicc_end. */
#ifndef UICC_DEVICE_H
#define UICC_DEVICE_H

#include <linux/fs.h>
#include <linux/poll.h>

struct uicc_mail;

extern const struct file_operations uicc_terminal_fops;
extern const struct file_operations uicc_card_fops;

int uicc_devices_init(void);
void uicc_devices_exit(void);

int uicc_devices_create(u32 index);
void uicc_devices_destroy(u32 index);

/* What the two devices have in common. */
__poll_t uicc_device_poll(struct file *file, poll_table *wait);
int uicc_device_release(struct inode *inode, struct file *file);

/* Waits for the next message for this end, unless the file is non-blocking. */
int uicc_device_take(struct file *file, struct uicc_mail *mail, size_t max);

#endif
