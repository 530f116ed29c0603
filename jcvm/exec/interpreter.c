// SPDX-License-Identifier: MIT
#include "jcvm/exec/interpreter.h"

#include "jcvm/exec/arithmetic.h"
#include "jcvm/exec/elements.h"
#include "jcvm/exec/firewall.h"

static inline bool has_field(const struct object *object, const struct op *op, uint16_t key)
{
	return likely(lock_opens(object->lock, key)) &&
	       (likely(object->class == op->class) || class_extends(object->class, op->class));
}

/* An object of an applet in the active context. */
static inline bool is_own(const struct object *object, const struct frame *frame)
{
	return object->context == frame->identity.context && object->owner &&
	       !(object->flags & OBJECT_ENTRY_POINT);
}

/* What has been checked of the object in slot 0 since the frame last became the current one. */
struct self {
	const struct class *class;
	const uint8_t *fields;
};

static inline bool check_self(struct self *self, const struct object *objects, const jslot *slots,
			      const struct op *op, uint16_t key)
{
	const struct object *object;

	if (likely(self->class == op->class))
		return true;

	object = &objects[slot_ref(slots[0])];
	*self = (struct self){ op->class, object->data };
	return has_field(object, op, key);
}

static inline const struct op *find_case(const struct op *op, const jslot *slots)
{
	int32_t match = slots_number(slots + op->b, op->type);
	const struct op *cases = op + 1;
	uint32_t low = (uint32_t)match - (uint32_t)op_case_match(cases);
	uint32_t high = op->c;

	/* Where the case is if the keys have no gaps. */
	if (low < high && op_case_match(cases + low) == match)
		return cases + low;

	for (low = 0; low < high;) {
		uint32_t middle = (low + high) / 2;

		if (op_case_match(cases + middle) == match)
			return cases + middle;
		if (op_case_match(cases + middle) < match)
			low = middle + 1;
		else
			high = middle;
	}
	return cases + op->c;
}

/*
 * Each op ends with "continue" for the op that it has chosen. The compiler copies the jump at
 * the head of the loop to each of these, which makes the dispatch threaded.
 */
bool interpret_ops(struct jcvm_thread *thread)
{
	static const void *const handlers[OP_CODES] = {
		[OP_MOVE] = &&move,
		[OP_CONSTANT] = &&constant,
		[OP_ADD] = &&add,
		[OP_ADD_IMMEDIATE] = &&add_immediate,
		[OP_MUL] = &&mul,
		[OP_MUL_IMMEDIATE] = &&mul_immediate,
		[OP_SHL] = &&shl,
		[OP_SHL_IMMEDIATE] = &&shl_immediate,
		[OP_SHR] = &&shr,
		[OP_SHR_IMMEDIATE] = &&shr_immediate,
		[OP_USHR] = &&ushr,
		[OP_USHR_IMMEDIATE] = &&ushr_immediate,
		[OP_AND] = &&bit_and,
		[OP_AND_IMMEDIATE] = &&bit_and_immediate,
		[OP_OR] = &&bit_or,
		[OP_OR_IMMEDIATE] = &&bit_or_immediate,
		[OP_XOR] = &&bit_xor,
		[OP_XOR_IMMEDIATE] = &&bit_xor_immediate,
		[OP_SUB] = &&sub,
		[OP_S2B] = &&s2b,
		[OP_ARITHMETIC] = &&other_arithmetic,
		[OP_IINC] = &&iinc,
		[OP_IF_EQ] = &&if_eq,
		[OP_IF_NE] = &&if_ne,
		[OP_IF_LT] = &&if_lt,
		[OP_IF_GE] = &&if_ge,
		[OP_IF_GT] = &&if_gt,
		[OP_IF_LE] = &&if_le,
		[OP_IF_EQ_IMMEDIATE] = &&if_eq_immediate,
		[OP_IF_NE_IMMEDIATE] = &&if_ne_immediate,
		[OP_IF_LT_IMMEDIATE] = &&if_lt_immediate,
		[OP_IF_GE_IMMEDIATE] = &&if_ge_immediate,
		[OP_IF_GT_IMMEDIATE] = &&if_gt_immediate,
		[OP_IF_LE_IMMEDIATE] = &&if_le_immediate,
		[OP_GOTO] = &&jump,
		[OP_SWITCH] = &&choose_case,
		[OP_CASE] = &&jump,
		[OP_BALOAD] = &&baload,
		[OP_SALOAD] = &&saload,
		[OP_AALOAD] = &&aaload,
		[OP_IALOAD] = &&leave,
		[OP_BASTORE] = &&bastore,
		[OP_SASTORE] = &&sastore,
		[OP_ARRAY_STORE] = &&leave,
		[OP_ARRAY_LENGTH] = &&array_length,
		[OP_GET_FIELD_A] = &&get_field_a,
		[OP_GET_FIELD_S] = &&get_field_s,
		[OP_GET_THIS_A] = &&get_this_a,
		[OP_GET_THIS_S] = &&get_this_s,
		[OP_GET_FIELD] = &&leave,
		[OP_PUT_FIELD] = &&leave,
		[OP_GET_STATIC] = &&get_static,
		[OP_PUT_STATIC] = &&leave,
		[OP_INVOKE_STATIC] = &&invoke_static,
		[OP_INVOKE_SPECIAL] = &&invoke_special,
		[OP_INVOKE_VIRTUAL] = &&invoke_virtual,
		[OP_INVOKE_INTERFACE] = &&invoke_interface,
		[OP_RETURN] = &&return_to_caller,
		[OP_NEW] = &&leave,
		[OP_NEW_ARRAY] = &&leave,
		[OP_CHECK_CAST] = &&leave,
		[OP_INSTANCE_OF] = &&leave,
		[OP_THROW] = &&leave,
		[OP_MOVE_AND_GOTO] = &&move_and_goto,
		[OP_LOOP] = &&loop,
		[OP_LOOP_IMMEDIATE] = &&loop_immediate,
		[OP_LOOP_DOWN] = &&loop_down,
		[OP_LOOP_BYTE] = &&loop_byte,
		[OP_THIS_BALOAD] = &&this_baload,
		[OP_THIS_SALOAD] = &&this_saload,
		[OP_THIS_AALOAD] = &&this_aaload,
		[OP_THIS_BASTORE] = &&this_bastore,
		[OP_THIS_SASTORE] = &&this_sastore,
		[OP_NATIVE] = &&leave,
		[OP_INVALID] = &&leave,
	};
	const struct object *objects = thread->call.vm->heap.objects;
	struct frame *frame = thread->frame;
	const uint16_t key = firewall_key(thread);
	const struct op *op = frame->op;
	jslot *slots = frame->slots;
	int32_t fuel = thread->fuel;
	struct self self = { objects[JNULL].class, objects[JNULL].data };
	const struct frame *lowest = frame; /* of those that have run here */

	const struct method *method;
	const struct object *object;
	applet_id owner;
	int16_t count;

	frame_forget_shortcuts(frame);
	for (;;) {
		goto *handlers[op->code];

move:
		slots[op->a] = slots[op->b];
		op++;
		continue;
constant:
		slots[op->a] = op->c;
		op++;
		continue;

add:
		slots[op->a] = slot_of_short(slots[op->b] + slots[op->c]);
		op++;
		continue;
add_immediate:
		slots[op->a] = slot_of_short(slots[op->b] + op->c);
		op++;
		continue;
mul:
		slots[op->a] = slot_of_short(slots[op->b] * slots[op->c]);
		op++;
		continue;
mul_immediate:
		slots[op->a] = slot_of_short(slots[op->b] * op->c + op->addend);
		op++;
		continue;
shl:
		slots[op->a] = slot_of_short(slots[op->b] << (slots[op->c] & SHIFT_MASK));
		op++;
		continue;
shl_immediate:
		slots[op->a] = slot_of_short(slots[op->b] << (op->c & SHIFT_MASK) ^ op->toggle);
		op++;
		continue;
shr:
		slots[op->a] = slot_of_short(slot_short(slots[op->b]) >>
					     (slots[op->c] & SHIFT_MASK));
		op++;
		continue;
shr_immediate:
		slots[op->a] = slot_short(slots[op->b]) >> (op->c & SHIFT_MASK) & op->mask;
		op++;
		continue;
ushr:
		slots[op->a] = slot_of_short((uint32_t)slot_short(slots[op->b]) >>
					     (slots[op->c] & SHIFT_MASK));
		op++;
		continue;
ushr_immediate:
		slots[op->a] = (uint32_t)slot_short(slots[op->b]) >> (op->c & SHIFT_MASK) &
			       op->mask;
		op++;
		continue;
bit_and:
		slots[op->a] = slot_of_short(slots[op->b] & slots[op->c]);
		op++;
		continue;
bit_and_immediate:
		slots[op->a] = slot_of_short(slots[op->b] & op->c);
		op++;
		continue;
bit_or:
		slots[op->a] = slot_of_short(slots[op->b] | slots[op->c]);
		op++;
		continue;
bit_or_immediate:
		slots[op->a] = slot_of_short(slots[op->b] | op->c);
		op++;
		continue;
bit_xor:
		slots[op->a] = slot_of_short(slots[op->b] ^ slots[op->c]);
		op++;
		continue;
bit_xor_immediate:
		slots[op->a] = slot_of_short(slots[op->b] ^ op->c);
		op++;
		continue;
sub:
		slots[op->a] = slot_of_short(slots[op->b] - slots[op->c]);
		op++;
		continue;
s2b:
		slots[op->a] = slot_of_short((int8_t)(slots[op->b] + op->c));
		op++;
		continue;
other_arithmetic:
		if (unlikely(!arithmetic(op, slots)))
			break;
		op++;
		continue;
iinc:
		slots_set_int(slots + op->a, (uint32_t)slots_int(slots + op->a) + op->value);
		op++;
		continue;

		/* Equality is of whole slots, so it serves references too. */
if_eq:
		if (slots[op->b] == slots[op->c])
			goto jump;
		op++;
		continue;
if_ne:
		if (slots[op->b] != slots[op->c])
			goto jump;
		op++;
		continue;
if_lt:
		if (slot_short(slots[op->b]) < slot_short(slots[op->c]))
			goto jump;
		op++;
		continue;
if_ge:
		if (slot_short(slots[op->b]) >= slot_short(slots[op->c]))
			goto jump;
		op++;
		continue;
if_gt:
		if (slot_short(slots[op->b]) > slot_short(slots[op->c]))
			goto jump;
		op++;
		continue;
if_le:
		if (slot_short(slots[op->b]) <= slot_short(slots[op->c]))
			goto jump;
		op++;
		continue;
if_eq_immediate:
		if (slots[op->b] == op->c)
			goto jump;
		op++;
		continue;
if_ne_immediate:
		if (slots[op->b] != op->c)
			goto jump;
		op++;
		continue;
if_lt_immediate:
		if (slot_short(slots[op->b]) < (int16_t)op->c)
			goto jump;
		op++;
		continue;
if_ge_immediate:
		if (slot_short(slots[op->b]) >= (int16_t)op->c)
			goto jump;
		op++;
		continue;
if_gt_immediate:
		if (slot_short(slots[op->b]) > (int16_t)op->c)
			goto jump;
		op++;
		continue;
if_le_immediate:
		if (slot_short(slots[op->b]) <= (int16_t)op->c)
			goto jump;
		op++;
		continue;
loop:
		count = slots[op->b] + op->c;
		slots[op->a] = slot_of_short(count);
		op++;
		if (count < slot_short(slots[op->c]))
			goto jump;
		op++;
		continue;
loop_immediate:
		count = slots[op->b] + op->c;
		slots[op->a] = slot_of_short(count);
		op++;
		if (count < (int16_t)op->c)
			goto jump;
		op++;
		continue;
loop_down:
		count = slots[op->b] + op->c;
		slots[op->a] = slot_of_short(count);
		op++;
		if (count > (int16_t)op->c)
			goto jump;
		op++;
		continue;
loop_byte:
		count = (int8_t)(slots[op->b] + op->c);
		slots[op->a] = slot_of_short(count);
		op++;
		if (count < (int16_t)op->c)
			goto jump;
		op++;
		continue;
move_and_goto:
		slots[op->a] = slots[op->b];
		goto jump;
choose_case:
		op = find_case(op, slots);
jump:
		op = op->target;
		if (unlikely(--fuel < 0))
			break;
		continue;

baload:
		if (!access_element(OP_BALOAD, op, slots, objects, key))
			break;
		op++;
		continue;
saload:
		if (!access_element(OP_SALOAD, op, slots, objects, key))
			break;
		op++;
		continue;
aaload:
		if (!access_element(OP_AALOAD, op, slots, objects, key))
			break;
		op++;
		continue;
bastore:
		if (!access_element(OP_BASTORE, op, slots, objects, key))
			break;
		op++;
		continue;
sastore:
		if (!access_element(OP_SASTORE, op, slots, objects, key))
			break;
		op++;
		continue;
array_length:
		object = &objects[slot_ref(slots[op->b])];
		if (unlikely(!object_is_array(object) || !lock_opens(object->lock, key)))
			break;
		slots[op->a] = object->length;
		op++;
		continue;

get_field_a:
		object = &objects[slot_ref(slots[op->b])];
		if (unlikely(!has_field(object, op, key)))
			break;
		load_value(slots + op->a, object->data + op->c, 'a');
		op++;
		continue;
get_field_s:
		object = &objects[slot_ref(slots[op->b])];
		if (unlikely(!has_field(object, op, key)))
			break;
		load_value(slots + op->a, object->data + op->c, 's');
		op++;
		continue;
get_this_a:
		if (!check_self(&self, objects, slots, op, key))
			break;
		load_value(slots + op->a, self.fields + op->c, 'a');
		op++;
		continue;
get_this_s:
		if (!check_self(&self, objects, slots, op, key))
			break;
		load_value(slots + op->a, self.fields + op->c, 's');
		op++;
		continue;
get_static:
		object = &objects[thread->call.vm->statics[op->package->index]];
		load_value(slots + op->a, object->data + op->c, op->type);
		op++;
		continue;

this_baload:
		if (!access_by_shortcut(OP_BALOAD, op + 1, slots, &frame->shortcuts))
			goto make_shortcut;
		op += 2;
		continue;
this_saload:
		if (!access_by_shortcut(OP_SALOAD, op + 1, slots, &frame->shortcuts))
			goto make_shortcut;
		op += 2;
		continue;
this_aaload:
		if (!access_by_shortcut(OP_AALOAD, op + 1, slots, &frame->shortcuts))
			goto make_shortcut;
		op += 2;
		continue;
this_bastore:
		if (!access_by_shortcut(OP_BASTORE, op + 1, slots, &frame->shortcuts))
			goto make_shortcut;
		op += 2;
		continue;
this_sastore:
		if (!access_by_shortcut(OP_SASTORE, op + 1, slots, &frame->shortcuts))
			goto make_shortcut;
		op += 2;
		continue;
make_shortcut:
		if (!check_self(&self, objects, slots, op, key))
			break;
		load_value(slots + op->a, self.fields + op->c, 'a');
		op++;
		keep_shortcut(&frame->shortcuts, op, &objects[slot_ref(slots[op->b])], key);
		continue;

		/* Calls that stay in the context. */
invoke_special:
		if (unlikely(!slot_ref(slots[op->a]) || op->method->declaration))
			break;
invoke_static:
		method = op->method;
		owner = frame->identity.applet;
		goto invoke;
invoke_virtual:
		object = &objects[slot_ref(slots[op->a])];
		if (!is_own(object, frame))
			break;
		method = class_virtual_method(object->class, op->class, op->c);
		goto invoke_on_object;
invoke_interface:
		object = &objects[slot_ref(slots[op->a])];
		if (!is_own(object, frame))
			break;
		method = class_interface_method(object->class, op->class, op->c);
invoke_on_object:
		owner = object->owner;
		if (unlikely(!method || method->nargs != op->b))
			break;
invoke:
		if (unlikely(!thread_has_room(thread, frame, method, slots + op->a)))
			break;
		frame->op = op;
		slots += op->a;
		frame_enter(++frame, method, slots);
		frame->identity.applet = owner;
		frame_forget_shortcuts(frame);
		self.class = NULL;
		op = method->code;
		if (unlikely(--fuel < 0))
			break;
		continue;
return_to_caller:
		if (unlikely(frame[-1].op->result != op->result || op->result > 1 ||
			     frame[-1].identity.context != frame->identity.context))
			break;
		slots[0] = slots[op->b];
		if (--frame < lowest) {
			frame_forget_shortcuts(frame);
			lowest = frame;
		}
		slots = frame->slots;
		self.class = NULL;
		op = frame->op + 1;
		continue;

leave:
		break;
	}

	frame->op = op;
	thread->frame = frame;
	thread->fuel = fuel;
	return fuel >= 0;
}
