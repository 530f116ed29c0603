// SPDX-License-Identifier: MIT
package vm_server;

import javacard.framework.*;

/** Nothing in this package implements it, so the linker cannot know the size of the results. */
public interface Listener extends Shareable {
    void start();

    short small();

    int large();
}
