// SPDX-License-Identifier: MIT
package probe;

import static probe.RegistryStep.*;

import sim.toolkit.ToolkitRegistry;

/** The methods of sim.toolkit's ToolkitRegistry, whose events are bytes. */
final class SimRegistryStep {
    static void run(byte step, Arguments in) {
        ToolkitRegistry entry = ToolkitRegistry.getEntry();

        if (step == SET_EVENT_LIST)
            entry.setEventList(in.bytes, in.next, in.left());
        else if (step == INIT_MENU_ENTRY || step == CHANGE_MENU_ENTRY)
            setMenuEntry(entry, step == INIT_MENU_ENTRY ? 0 : in.readByte(), in);
        else if (step == REQUEST_POLL_INTERVAL)
            entry.requestPollInterval(in.readShort());
        else if (step == GET_POLL_INTERVAL)
            Journal.value(entry.getPollInterval());
        else if (step == ALLOCATE_TIMER)
            Journal.value(entry.allocateTimer());
        else
            runWithByte(entry, step, in.readByte());
    }

    private static void runWithByte(ToolkitRegistry entry, byte step, byte argument) {
        if (step == SET_EVENT)
            entry.setEvent(argument);
        else if (step == CLEAR_EVENT)
            entry.clearEvent(argument);
        else if (step == IS_EVENT_SET)
            Journal.value(entry.isEventSet(argument));
        else if (step == ENABLE_MENU_ENTRY)
            entry.enableMenuEntry(argument);
        else if (step == DISABLE_MENU_ENTRY)
            entry.disableMenuEntry(argument);
        else if (step == RELEASE_TIMER)
            entry.releaseTimer(argument);
    }

    /** An identifier of 0 makes a new one. */
    private static void setMenuEntry(ToolkitRegistry entry, byte id, Arguments in) {
        short length = in.bytes[in.next];
        short text = (short) (in.skipText() + 1);
        byte nextAction = in.readByte();
        boolean help = in.readBoolean();
        byte qualifier = in.readByte();
        short icon = in.readByte();

        if (id == 0)
            Journal.value(entry.initMenuEntry(in.bytes, text, length, nextAction, help, qualifier, icon));
        else
            entry.changeMenuEntry(id, in.bytes, text, length, nextAction, help, qualifier, icon);
    }
}
