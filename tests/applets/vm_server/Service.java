// SPDX-License-Identifier: MIT
package vm_server;

import javacard.framework.*;
import vm_library.Box;

public interface Service extends Shareable {
    byte BYTES = 0, BOX = 1, PIN = 2, EXCEPTION = 3, OWN_AID = 4, CALLER_AID = 5;
    byte USE_DESELECT_ARRAY = 6, MAKE_DESELECT_ARRAY = 7, CURRENT_APDU = 8, COUNT = 9;

    /** Parameters of getShareableInterfaceObject(). */
    byte GRANT = 0, REFUSE = 1, THROW = 2;

    Object serve(byte request);

    /** The same objects with their types, for a cast would already be refused. */
    byte[] bytes();

    Box box();

    PIN pin();

    RuntimeException exception();

    short count();

    byte first(byte[] array);

    int ask(Listener listener);
}
