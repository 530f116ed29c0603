// SPDX-License-Identifier: MIT
package language.helper;

/** A second Java package among the sources, which goes into the same CAP file. */
public class Helper {
    private static final byte[] STEPS = {4, 5};

    short step() {
        return STEPS[1];
    }

    public short advance() {
        return step();
    }
}
