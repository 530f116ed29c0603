// SPDX-License-Identifier: MIT
package probe;

import javacard.framework.*;
import uicc.system.*;
import uicc.toolkit.*;

/**
 * Runs scripts. A step is a group, a number within it, a length, and that many bytes of arguments.
 * An exception from a step goes into the journal, and the next step follows.
 */
class Script {
    static final byte GROUP_CHOICE = 0;
    private static final byte GROUP_PLATFORM = 1;
    static final byte GROUP_REGISTRY = 2;
    static final byte GROUP_HANDLER = 3;
    static final byte GROUP_TERMINAL = 4;
    private static final byte GROUP_CONTROL = 5;

    static final byte ENVELOPE = 0;
    static final byte RESPONSE = 1;
    static final byte COMMAND = 2;
    static final byte RESULT = 3;
    private static final byte CAPABILITY = 4;
    private static final byte BUILD = 5;
    private static final byte BUILT = 6;

    private static final byte BEGIN = 0;
    private static final byte COMMIT = 1;
    private static final byte ABORT = 2;
    private static final byte COUNT = 3;
    private static final byte STATE = 4;
    private static final byte ENTRIES = 5;
    private static final byte INTERFACE_REQUESTS = 6;
    private static final byte HIDE_INTERFACE = 7;
    private static final byte KEEP_HANDLER = 8;
    private static final byte VOLATILE_ARRAY = 9;
    private static final byte KEEP_VOLATILE_ARRAY = 10;
    private static final byte WORK = 11;
    private static final byte LITTER = 12;
    private static final byte IS_LITTER_GONE = 13;

    private static final byte THROW_ISO = 0;
    private static final byte THROW_TOOLKIT = 1;
    private static final byte AT_MOST = 2;

    private static final short LITTER_SIZE = 2000;

    boolean entryBeforeRegister;
    boolean hidesInterface;
    byte interfaceRequests;

    final byte[] buffer = new byte[300];
    final Arguments in = new Arguments();

    private final short[] memory = new short[2];
    private ViewHandler built;
    private Object kept;
    private byte counter;
    private byte runs;
    private short memoryWithLitter;

    /** Another event may use this object while a step waits in send(), so the position is local. */
    void run(byte[] script) {
        Object handler = null;
        short next = 0;

        while (next < (short) script.length) {
            byte group = script[next];
            byte step = script[(short) (next + 1)];
            in.bytes = script;
            in.next = (short) (next + 3);
            next = (short) (in.next + (script[(short) (next + 2)] & 0xFF));
            in.end = next;

            if (group == GROUP_CONTROL && !control(step))
                return;
            try {
                handler = perform(group, step, handler);
            } catch (RuntimeException e) {
                Journal.thrown(e);
            }
        }
    }

    /** Returns whether the script goes on. */
    private boolean control(byte step) {
        if (step == THROW_ISO)
            ISOException.throwIt(in.readShort());
        if (step == THROW_TOOLKIT)
            ToolkitException.throwIt(in.readShort());
        return step == AT_MOST && runs++ < in.readByte();
    }

    /** Returns the handler for the next step. */
    Object perform(byte group, byte step, Object handler) {
        if (group == GROUP_CHOICE)
            return choose(step);
        if (group == GROUP_PLATFORM)
            usePlatform(step, handler);
        if (group == GROUP_REGISTRY)
            RegistryStep.run(step, in);
        if (group == GROUP_HANDLER)
            HandlerStep.run(step, in, (ViewHandler) handler, buffer);
        if (group == GROUP_TERMINAL)
            TerminalStep.run(step, in, buffer);
        return handler;
    }

    private ViewHandler choose(byte step) {
        switch (step) {
        case ENVELOPE:
            return EnvelopeHandlerSystem.getTheHandler();
        case RESPONSE:
            return EnvelopeResponseHandlerSystem.getTheHandler();
        case COMMAND:
            return ProactiveHandlerSystem.getTheHandler();
        case RESULT:
            return ProactiveResponseHandlerSystem.getTheHandler();
        case CAPABILITY:
            return TerminalCapabilityHandler.getTheHandler();
        case BUILD:
            built = build(in.readByte(), in.readShort());
            return built;
        case BUILT:
        default:
            return built;
        }
    }

    private ViewHandler build(byte type, short capacity) {
        if (in.left() == 0)
            return HandlerBuilder.buildTLVHandler(type, capacity);
        return HandlerBuilder.buildTLVHandler(type, capacity, in.bytes, in.next, in.left());
    }

    private void usePlatform(byte step, Object handler) {
        switch (step) {
        case BEGIN:
            JCSystem.beginTransaction();
            break;
        case COMMIT:
            JCSystem.commitTransaction();
            break;
        case ABORT:
            JCSystem.abortTransaction();
            break;
        case COUNT:
            counter++;
            break;
        case STATE:
            Journal.value(Util.makeShort(JCSystem.getTransactionDepth(), counter));
            break;
        case ENTRIES:
            Journal.value(entryBeforeRegister);
            Journal.value(ToolkitRegistrySystem.getEntry() != null);
            break;
        case INTERFACE_REQUESTS:
            Journal.value(interfaceRequests);
            break;
        case HIDE_INTERFACE:
            hidesInterface = true;
            break;
        case KEEP_HANDLER:
            kept = handler;
            break;
        case VOLATILE_ARRAY:
            Journal.value((short) UICCPlatform.getTheVolatileByteArray().length);
            break;
        case KEEP_VOLATILE_ARRAY:
            kept = UICCPlatform.getTheVolatileByteArray();
            break;
        case WORK:
            work(in.readShort());
            break;
        case LITTER:
            litter();
            break;
        case IS_LITTER_GONE:
            Journal.value((short) (availableMemory() - memoryWithLitter) >= LITTER_SIZE);
            break;
        }
    }

    private static void work(short rounds) {
        for (; rounds > 0; rounds--)
            for (short i = 0; i < 10000; i++)
                continue;
    }

    /** The low 16 bits. */
    private short availableMemory() {
        JCSystem.getAvailableMemory(memory, (short) 0, JCSystem.MEMORY_TYPE_TRANSIENT_RESET);
        return memory[1];
    }

    private void litter() {
        JCSystem.makeTransientByteArray(LITTER_SIZE, JCSystem.CLEAR_ON_RESET);
        memoryWithLitter = availableMemory();
        JCSystem.requestObjectDeletion();
    }
}
