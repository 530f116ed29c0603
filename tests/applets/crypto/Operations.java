// SPDX-License-Identifier: MIT
package crypto;

import javacard.framework.JCSystem;
import javacard.security.*;
import javacardx.crypto.*;

/** The methods of the objects that compute, and what goes on around them. */
final class Operations extends Calls {
    static final byte CIPHER_INIT = 0x50, CIPHER_INIT_WITH = 0x51, CIPHER_INIT_WITH_LENGTHS = 0x52;
    static final byte CIPHER_UPDATE = 0x53, CIPHER_FINAL = 0x54, CIPHER_AAD = 0x55, CIPHER_RETRIEVE_TAG = 0x56;
    static final byte CIPHER_VERIFY_TAG = 0x57, CIPHER_ALGORITHM = 0x58, CIPHER_CIPHER = 0x59;
    static final byte CIPHER_PADDING = 0x5A, CIPHER_CLOSE = 0x5B, SIGNATURE_INIT = 0x5C;
    static final byte SIGNATURE_INIT_WITH = 0x5D, SIGNATURE_RESUME = 0x5E, SIGNATURE_UPDATE = 0x5F;
    static final byte SIGNATURE_SIGN = 0x60, SIGNATURE_SIGN_HASH = 0x61, SIGNATURE_VERIFY = 0x62;
    static final byte SIGNATURE_VERIFY_HASH = 0x63, SIGNATURE_LENGTH = 0x64, SIGNATURE_ALGORITHM = 0x65;
    static final byte SIGNATURE_DIGEST = 0x66, SIGNATURE_CIPHER = 0x67, SIGNATURE_PADDING = 0x68;
    static final byte SIGNATURE_CLOSE = 0x69, DIGEST_RESUME = 0x6A, DIGEST_UPDATE = 0x6B, DIGEST_FINAL = 0x6C;
    static final byte DIGEST_RESET = 0x6D, DIGEST_LENGTH = 0x6E, DIGEST_ALGORITHM = 0x6F, DIGEST_CLOSE = 0x70;
    static final byte CHECKSUM_INIT = 0x71, CHECKSUM_UPDATE = 0x72, CHECKSUM_FINAL = 0x73;
    static final byte RANDOM_GENERATE = 0x74, RANDOM_NEXT = 0x75, RANDOM_SEED = 0x76, RANDOM_ALGORITHM = 0x77;
    static final byte AGREEMENT_INIT = 0x78, AGREEMENT_SECRET = 0x79, DIGEST_LENGTH_BY_PEER = 0x7A;
    static final byte PEER_HAS_SESSION_KEY = 0x7B, BEGIN_TRANSACTION = 0x7C, ABORT_TRANSACTION = 0x7D;
    static final byte CIPHER_INIT_WITH_KEY_OF_PEER = 0x7E;

    static short call(byte method, Object o, short[] a) {
        switch (method) {
        case CIPHER_INIT:
            ((Cipher) o).init((Key) slots[a[0]], (byte) a[1]);
            return 0;
        case CIPHER_INIT_WITH:
            ((Cipher) o).init((Key) slots[a[0]], (byte) a[1], buffer(a[2]), a[2], a[3]);
            return 0;
        case CIPHER_INIT_WITH_LENGTHS:
            ((AEADCipher) o).init((Key) slots[a[0]], (byte) a[1], buffer(a[2]), a[2], a[3], a[4], a[5], a[6]);
            return 0;
        case CIPHER_UPDATE:
            return ((Cipher) o).update(buffer(a[0]), a[0], a[1], buffer(a[2]), a[2]);
        case CIPHER_FINAL:
            return ((Cipher) o).doFinal(buffer(a[0]), a[0], a[1], buffer(a[2]), a[2]);
        case CIPHER_AAD:
            ((AEADCipher) o).updateAAD(buffer(a[0]), a[0], a[1]);
            return 0;
        case CIPHER_RETRIEVE_TAG:
            return ((AEADCipher) o).retrieveTag(buffer(a[0]), a[0], a[1]);
        case CIPHER_VERIFY_TAG:
            return truth(((AEADCipher) o).verifyTag(buffer(a[0]), a[0], a[1], a[2]));
        case CIPHER_ALGORITHM:
            return ((Cipher) o).getAlgorithm();
        case CIPHER_CIPHER:
            return ((Cipher) o).getCipherAlgorithm();
        case CIPHER_PADDING:
            return ((Cipher) o).getPaddingAlgorithm();
        case CIPHER_CLOSE:
            ((Cipher.OneShot) o).close();
            return 0;
        case SIGNATURE_INIT:
            ((Signature) o).init((Key) slots[a[0]], (byte) a[1]);
            return 0;
        case SIGNATURE_INIT_WITH:
            ((Signature) o).init((Key) slots[a[0]], (byte) a[1], buffer(a[2]), a[2], a[3]);
            return 0;
        case SIGNATURE_RESUME:
            ((Signature) o).setInitialDigest(buffer(a[0]), a[0], a[1], buffer(a[2]), a[2], a[3]);
            return 0;
        case SIGNATURE_UPDATE:
            ((Signature) o).update(buffer(a[0]), a[0], a[1]);
            return 0;
        case SIGNATURE_SIGN:
            return ((Signature) o).sign(buffer(a[0]), a[0], a[1], buffer(a[2]), a[2]);
        case SIGNATURE_SIGN_HASH:
            return ((Signature) o).signPreComputedHash(buffer(a[0]), a[0], a[1], buffer(a[2]), a[2]);
        case SIGNATURE_VERIFY:
            return truth(((Signature) o).verify(buffer(a[0]), a[0], a[1], buffer(a[2]), a[2], a[3]));
        case SIGNATURE_VERIFY_HASH:
            return truth(((Signature) o).verifyPreComputedHash(buffer(a[0]), a[0], a[1], buffer(a[2]), a[2], a[3]));
        case SIGNATURE_LENGTH:
            return ((Signature) o).getLength();
        case SIGNATURE_ALGORITHM:
            return ((Signature) o).getAlgorithm();
        case SIGNATURE_DIGEST:
            return ((Signature) o).getMessageDigestAlgorithm();
        case SIGNATURE_CIPHER:
            return ((Signature) o).getCipherAlgorithm();
        case SIGNATURE_PADDING:
            return ((Signature) o).getPaddingAlgorithm();
        case SIGNATURE_CLOSE:
            ((Signature.OneShot) o).close();
            return 0;
        case DIGEST_RESUME:
            ((InitializedMessageDigest) o).setInitialDigest(buffer(a[0]), a[0], a[1], buffer(a[2]), a[2], a[3]);
            return 0;
        case DIGEST_UPDATE:
            ((MessageDigest) o).update(buffer(a[0]), a[0], a[1]);
            return 0;
        case DIGEST_FINAL:
            return ((MessageDigest) o).doFinal(buffer(a[0]), a[0], a[1], buffer(a[2]), a[2]);
        case DIGEST_RESET:
            ((MessageDigest) o).reset();
            return 0;
        case DIGEST_LENGTH:
            return ((MessageDigest) o).getLength();
        case DIGEST_ALGORITHM:
            return ((MessageDigest) o).getAlgorithm();
        case DIGEST_CLOSE:
            ((MessageDigest.OneShot) o).close();
            return 0;
        case CHECKSUM_INIT:
            ((Checksum) o).init(buffer(a[0]), a[0], a[1]);
            return 0;
        case CHECKSUM_UPDATE:
            ((Checksum) o).update(buffer(a[0]), a[0], a[1]);
            return 0;
        case CHECKSUM_FINAL:
            return ((Checksum) o).doFinal(buffer(a[0]), a[0], a[1], buffer(a[2]), a[2]);
        case RANDOM_GENERATE:
            ((RandomData) o).generateData(buffer(a[0]), a[0], a[1]);
            return 0;
        case RANDOM_NEXT:
            return ((RandomData) o).nextBytes(buffer(a[0]), a[0], a[1]);
        case RANDOM_SEED:
            ((RandomData) o).setSeed(buffer(a[0]), a[0], a[1]);
            return 0;
        case RANDOM_ALGORITHM:
            return ((RandomData) o).getAlgorithm();
        case AGREEMENT_INIT:
            ((KeyAgreement) o).init((PrivateKey) slots[a[0]]);
            return 0;
        case AGREEMENT_SECRET:
            return ((KeyAgreement) o).generateSecret(buffer(a[0]), a[0], a[1], buffer(a[2]), a[2]);
        case DIGEST_LENGTH_BY_PEER:
            return peer().lengthOf((MessageDigest) o);
        case PEER_HAS_SESSION_KEY:
            return truth(peer().hasSessionKey());
        case BEGIN_TRANSACTION:
            JCSystem.beginTransaction();
            return 0;
        case ABORT_TRANSACTION:
            JCSystem.abortTransaction();
            return 0;
        case CIPHER_INIT_WITH_KEY_OF_PEER:
            ((Cipher) o).init(peer().key(), Cipher.MODE_ENCRYPT);
            return 0;
        default:
            throw new RuntimeException();
        }
    }
}
