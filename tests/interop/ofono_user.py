#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""Plays oFono's user: prints the IMSI, then picks Demo and Greet and prints what is shown."""
import sys
import time

import dbus
import dbus.mainloop.glib
import dbus.service
from gi.repository import GLib

AGENT = "org.ofono.SimToolkitAgent"
AGENT_PATH = "/agent"
PATIENCE = 60


class Agent(dbus.service.Object):
    @dbus.service.method(AGENT, in_signature="sya(sy)n", out_signature="y")
    def RequestSelection(self, title, icon, items, default):
        return [text for text, _ in items].index("Greet")

    @dbus.service.method(AGENT, in_signature="sysyyb", out_signature="s")
    def RequestInput(self, prompt, icon, default, shortest, longest, hidden):
        print(prompt)
        return "Ada"

    @dbus.service.method(AGENT, in_signature="syb")
    def DisplayText(self, text, icon, urgent):
        print(text)

    @dbus.service.method(AGENT)
    def Release(self):
        loop.quit()


def interface(name):
    return dbus.Interface(bus.get_object("org.ofono", "/uicc", introspect=False),
                          "org.ofono." + name)


def wait_for(name, key):
    deadline = time.monotonic() + PATIENCE
    while time.monotonic() < deadline:
        try:
            value = interface(name).GetProperties().get(key)
            if value:
                return value
        except dbus.DBusException:
            pass
        time.sleep(0.1)
    sys.exit(f"oFono shows no {key}")


dbus.mainloop.glib.DBusGMainLoop(set_as_default=True)
bus = dbus.SystemBus()
loop = GLib.MainLoop()
agent = Agent(bus, AGENT_PATH)

wait_for("Modem", "Type")
interface("Modem").SetProperty("Powered", True, signature="sv")
print(wait_for("SimManager", "SubscriberIdentity"))

menu = [text for text, _ in wait_for("SimToolkit", "MainMenu")]
interface("SimToolkit").SelectItem(menu.index("Demo"), AGENT_PATH, signature="yo")
GLib.timeout_add_seconds(PATIENCE, loop.quit)
loop.run()
