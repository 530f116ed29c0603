// SPDX-License-Identifier: MIT
package versions;

import javacard.framework.*;
import javacard.security.*;

public class Versions {
    /** Came with Java Card 2.2.2, whose javacard.framework is 1.3. */
    public static short length(APDU apdu) {
        return apdu.getIncomingLength();
    }

    /** Was in Java Card 2.1, whose javacard.security is 1.1. */
    public static Object random() {
        return RandomData.getInstance(RandomData.ALG_SECURE_RANDOM);
    }
}
