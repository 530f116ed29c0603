// SPDX-License-Identifier: MIT
package probe;

import javacard.framework.JCSystem;
import uicc.access.*;
import uicc.toolkit.*;

/** The methods of the ToolkitRegistry. */
final class RegistryStep {
    static final byte SET_EVENT = 0;
    static final byte SET_EVENT_LIST = 1;
    static final byte CLEAR_EVENT = 2;
    static final byte IS_EVENT_SET = 3;
    static final byte IS_PRIORITIZED = 4;
    static final byte INIT_MENU_ENTRY = 5;
    static final byte CHANGE_MENU_ENTRY = 6;
    static final byte ENABLE_MENU_ENTRY = 7;
    static final byte DISABLE_MENU_ENTRY = 8;
    static final byte SET_TEXT_ATTRIBUTE = 9;
    static final byte ALLOCATE_TIMER = 10;
    static final byte RELEASE_TIMER = 11;
    static final byte ALLOCATE_SERVICE = 12;
    static final byte RELEASE_SERVICE = 13;
    static final byte REQUEST_POLL_INTERVAL = 14;
    static final byte GET_POLL_INTERVAL = 15;
    static final byte REGISTER_FILES = 16;
    static final byte DEREGISTER_FILES = 17;
    static final byte REGISTER_VIEW = 18;
    static final byte DEREGISTER_VIEW = 19;
    static final byte UPDATE_BINARY = 20;

    static void run(byte step, Arguments in) {
        ToolkitRegistry registry = ToolkitRegistrySystem.getEntry();
        switch (step) {
        case SET_EVENT:
            registry.setEvent(in.readShort());
            break;
        case SET_EVENT_LIST: {
            short[] events = new short[(short) (in.left() / 2)];
            for (short i = 0; i < (short) events.length; i++)
                events[i] = in.readShort();
            registry.setEventList(events, (short) 0, (short) events.length);
            break;
        }
        case CLEAR_EVENT:
            registry.clearEvent(in.readShort());
            break;
        case IS_EVENT_SET:
            Journal.value(registry.isEventSet(in.readShort()));
            break;
        case IS_PRIORITIZED:
            Journal.value(ToolkitRegistrySystem.isPrioritizedProactiveHandlerAvailableEventSet());
            break;
        case INIT_MENU_ENTRY: {
            short text = in.skipText();
            Journal.value(registry.initMenuEntry(in.bytes, (short) (text + 1), in.bytes[text],
                    in.readByte(), in.readBoolean(), in.readByte(), in.readByte()));
            break;
        }
        case CHANGE_MENU_ENTRY: {
            byte id = in.readByte();
            short text = in.skipText();
            registry.changeMenuEntry(id, in.bytes, (short) (text + 1), in.bytes[text],
                    in.readByte(), in.readBoolean(), in.readByte(), in.readByte());
            break;
        }
        case ENABLE_MENU_ENTRY:
            registry.enableMenuEntry(in.readByte());
            break;
        case DISABLE_MENU_ENTRY:
            registry.disableMenuEntry(in.readByte());
            break;
        case SET_TEXT_ATTRIBUTE:
            registry.setMenuEntryTextAttribute(in.readByte(), in.bytes, in.next, in.left());
            break;
        case ALLOCATE_TIMER:
            Journal.value(registry.allocateTimer());
            break;
        case RELEASE_TIMER:
            registry.releaseTimer(in.readByte());
            break;
        case ALLOCATE_SERVICE:
            Journal.value(registry.allocateServiceIdentifier());
            break;
        case RELEASE_SERVICE:
            registry.releaseServiceIdentifier(in.readByte());
            break;
        case REQUEST_POLL_INTERVAL:
            registry.requestPollInterval(in.readShort());
            break;
        case GET_POLL_INTERVAL:
            Journal.value(registry.getPollInterval());
            break;
        case REGISTER_FILES: {
            short event = in.readShort();
            short aid = in.skipText();
            registry.registerFileEvent(event, in.bytes, in.next, in.left(),
                    in.bytes[aid] == 0 ? null : in.bytes, (short) (aid + 1), in.bytes[aid]);
            break;
        }
        case DEREGISTER_FILES:
            registry.deregisterFileEvent(in.readShort(), in.bytes, in.next, in.left(),
                    null, (short) 0, (byte) 0);
            break;
        case REGISTER_VIEW:
            registry.registerFileEvent(in.readShort(), viewOf(in));
            break;
        case DEREGISTER_VIEW:
            registry.deregisterFileEvent(in.readShort(), viewOf(in));
            break;
        case UPDATE_BINARY:
            viewOf(in).updateBinary((short) 0, in.bytes, in.next, in.left());
            break;
        }
    }

    /** Reads the number of file identifiers, and selects each. */
    private static FileView viewOf(Arguments in) {
        FileView view = UICCSystem.getTheUICCView(JCSystem.CLEAR_ON_RESET);
        for (byte count = in.readByte(); count > 0; count--)
            view.select(in.readShort());
        return view;
    }
}
