// SPDX-License-Identifier: MIT
package vm_library;

/** A class that both sides of the firewall can name. */
public class Box {
    public static Object shared;
    public short value;

    public short get() {
        return hidden();
    }

    short hidden() {
        return value;
    }
}
