// SPDX-License-Identifier: MIT
package crypto_peer;

import javacard.framework.Shareable;
import javacard.security.*;

public interface Service extends Shareable {
    /** An initialized AES key of the peer's. */
    Key key();

    /** Uses an object of the caller's. */
    byte lengthOf(MessageDigest digest);

    /** Asks after the peer's own CLEAR_ON_DESELECT key. */
    boolean hasSessionKey();
}
