// SPDX-License-Identifier: GPL-2.0

#include <linux/cdev.h>
#include <linux/device.h>
#include <linux/module.h>
#include <linux/slab.h>

#include "device.h"
#include "slot.h"

#define UICC_MINORS (UICC_SLOTS_MAX * UICC_SIDES)

static struct class uicc_class = { .name = "uicc" };
static struct cdev uicc_cdev;
static dev_t uicc_first_dev;

static dev_t device_number(u32 index, enum uicc_side side)
{
	return uicc_first_dev + index * UICC_SIDES + side;
}

static int device_open(struct inode *inode, struct file *file)
{
	enum uicc_side side = iminor(inode) % UICC_SIDES;
	struct uicc_end *end;
	int ret;

	end = kzalloc(sizeof(*end), GFP_KERNEL_ACCOUNT);
	if (!end)
		return -ENOMEM;
	uicc_end_init(end, side, UICC_HOLDER_DEVICE);

	mutex_lock(&uicc_slots_lock);
	ret = uicc_end_claim(end, iminor(inode) / UICC_SIDES);
	mutex_unlock(&uicc_slots_lock);
	if (ret) {
		kfree(end);
		return ret;
	}

	/* All three tables have the same owner, so the file's reference to it stays right. */
	file->f_op = side == UICC_TERMINAL ? &uicc_terminal_fops : &uicc_card_fops;
	file->private_data = end;
	return stream_open(inode, file);
}

int uicc_device_release(struct inode *inode, struct file *file)
{
	struct uicc_end *end = file->private_data;

	mutex_lock(&uicc_slots_lock);
	uicc_end_release(end);
	mutex_unlock(&uicc_slots_lock);

	kfree(end);
	return 0;
}

__poll_t uicc_device_poll(struct file *file, poll_table *wait)
{
	struct uicc_end *end = file->private_data;

	poll_wait(file, &end->wait, wait);
	return uicc_end_readiness(end);
}

int uicc_device_take(struct file *file, struct uicc_mail *mail, size_t max)
{
	DEFINE_WAIT_FUNC(wait, woken_wake_function);
	struct uicc_end *end = file->private_data;
	int ret;

	add_wait_queue(&end->wait, &wait);
	for (;;) {
		if (end->side == UICC_TERMINAL)
			ret = uicc_slot_take_answer(end->slot, mail, max);
		else
			ret = uicc_slot_take_request(end->slot, mail, max);
		if (ret != -EAGAIN || file->f_flags & O_NONBLOCK)
			break;

		ret = -ERESTARTSYS;
		if (signal_pending(current))
			break;
		wait_woken(&wait, TASK_INTERRUPTIBLE, MAX_SCHEDULE_TIMEOUT);
	}
	remove_wait_queue(&end->wait, &wait);
	return ret;
}

int uicc_devices_create(u32 index)
{
	dev_t terminal = device_number(index, UICC_TERMINAL);
	dev_t card = device_number(index, UICC_CARD);
	struct device *dev;

	dev = device_create(&uicc_class, NULL, terminal, NULL, "uicc%u", index);
	if (IS_ERR(dev))
		return PTR_ERR(dev);

	dev = device_create(&uicc_class, NULL, card, NULL, "uicc%u-card", index);
	if (IS_ERR(dev))
		device_destroy(&uicc_class, terminal);
	return PTR_ERR_OR_ZERO(dev);
}

void uicc_devices_destroy(u32 index)
{
	device_destroy(&uicc_class, device_number(index, UICC_CARD));
	device_destroy(&uicc_class, device_number(index, UICC_TERMINAL));
}

static const struct file_operations uicc_open_fops = {
	.owner = THIS_MODULE,
	.open = device_open,
};

int __init uicc_devices_init(void)
{
	int ret;

	ret = alloc_chrdev_region(&uicc_first_dev, 0, UICC_MINORS, "uicc");
	if (ret)
		return ret;

	ret = class_register(&uicc_class);
	if (ret)
		goto err_region;

	cdev_init(&uicc_cdev, &uicc_open_fops);
	uicc_cdev.owner = THIS_MODULE;
	ret = cdev_add(&uicc_cdev, uicc_first_dev, UICC_MINORS);
	if (ret)
		goto err_class;

	return 0;

err_class:
	class_unregister(&uicc_class);
err_region:
	unregister_chrdev_region(uicc_first_dev, UICC_MINORS);
	return ret;
}

void uicc_devices_exit(void)
{
	cdev_del(&uicc_cdev);
	class_unregister(&uicc_class);
	unregister_chrdev_region(uicc_first_dev, UICC_MINORS);
}
