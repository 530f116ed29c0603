// SPDX-License-Identifier: MIT
package crypto;

import javacard.security.*;
import javacardx.crypto.*;

/** The methods of keys and key pairs. */
final class Keys extends Calls {
    static final byte CLEAR_KEY = 0x20, IS_INITIALIZED = 0x21, GET_TYPE = 0x22, GET_SIZE = 0x23;
    static final byte SET_KEY_CIPHER = 0x24, GEN_KEY_PAIR = 0x25, SET_K = 0x26, GET_K = 0x27;
    static final byte SET_FIELD_F2M = 0x28, COPY_DOMAIN = 0x29, SET_DES_KEY = 0x2A, GET_DES_KEY = 0x2B;
    static final byte SET_AES_KEY = 0x2C, GET_AES_KEY = 0x2D, SET_HMAC_KEY = 0x2E, GET_HMAC_KEY = 0x2F;
    static final byte SET_PUBLIC_MODULUS = 0x30, GET_PUBLIC_MODULUS = 0x31, SET_PUBLIC_EXPONENT = 0x32;
    static final byte GET_PUBLIC_EXPONENT = 0x33, SET_PRIVATE_MODULUS = 0x34, GET_PRIVATE_MODULUS = 0x35;
    static final byte SET_PRIVATE_EXPONENT = 0x36, GET_PRIVATE_EXPONENT = 0x37, SET_P = 0x38, GET_P = 0x39;
    static final byte SET_Q = 0x3A, GET_Q = 0x3B, SET_DP1 = 0x3C, GET_DP1 = 0x3D, SET_DQ1 = 0x3E;
    static final byte GET_DQ1 = 0x3F, SET_PQ = 0x40, GET_PQ = 0x41, SET_FIELD = 0x42, GET_FIELD = 0x43;
    static final byte SET_A = 0x44, GET_A = 0x45, SET_B = 0x46, GET_B = 0x47, SET_G = 0x48, GET_G = 0x49;
    static final byte SET_R = 0x4A, GET_R = 0x4B, SET_S = 0x4C, GET_S = 0x4D, SET_W = 0x4E, GET_W = 0x4F;

    static short call(byte method, Object o, short[] a) {
        switch (method) {
        case CLEAR_KEY:
            ((Key) o).clearKey();
            return 0;
        case IS_INITIALIZED:
            return truth(((Key) o).isInitialized());
        case GET_TYPE:
            return ((Key) o).getType();
        case GET_SIZE:
            return ((Key) o).getSize();
        case SET_KEY_CIPHER:
            ((KeyEncryption) o).setKeyCipher((Cipher) slots[a[0]]);
            return 0;
        case GEN_KEY_PAIR:
            ((KeyPair) o).genKeyPair();
            return 0;
        case SET_K:
            ((ECKey) o).setK(a[0]);
            return 0;
        case GET_K:
            return ((ECKey) o).getK();
        case SET_FIELD_F2M:
            ((ECKey) o).setFieldF2M(a[0]);
            return 0;
        case COPY_DOMAIN:
            ((ECKey) o).copyDomainParametersFrom((ECKey) slots[a[0]]);
            return 0;
        case SET_DES_KEY:
            ((DESKey) o).setKey(buffer(a[0]), a[0]);
            return 0;
        case GET_DES_KEY:
            return ((DESKey) o).getKey(buffer(a[0]), a[0]);
        case SET_AES_KEY:
            ((AESKey) o).setKey(buffer(a[0]), a[0]);
            return 0;
        case GET_AES_KEY:
            return ((AESKey) o).getKey(buffer(a[0]), a[0]);
        case SET_HMAC_KEY:
            ((HMACKey) o).setKey(buffer(a[0]), a[0], a[1]);
            return 0;
        case GET_HMAC_KEY:
            return ((HMACKey) o).getKey(buffer(a[0]), a[0]);
        case SET_PUBLIC_MODULUS:
            ((RSAPublicKey) o).setModulus(buffer(a[0]), a[0], a[1]);
            return 0;
        case GET_PUBLIC_MODULUS:
            return ((RSAPublicKey) o).getModulus(buffer(a[0]), a[0]);
        case SET_PUBLIC_EXPONENT:
            ((RSAPublicKey) o).setExponent(buffer(a[0]), a[0], a[1]);
            return 0;
        case GET_PUBLIC_EXPONENT:
            return ((RSAPublicKey) o).getExponent(buffer(a[0]), a[0]);
        case SET_PRIVATE_MODULUS:
            ((RSAPrivateKey) o).setModulus(buffer(a[0]), a[0], a[1]);
            return 0;
        case GET_PRIVATE_MODULUS:
            return ((RSAPrivateKey) o).getModulus(buffer(a[0]), a[0]);
        case SET_PRIVATE_EXPONENT:
            ((RSAPrivateKey) o).setExponent(buffer(a[0]), a[0], a[1]);
            return 0;
        case GET_PRIVATE_EXPONENT:
            return ((RSAPrivateKey) o).getExponent(buffer(a[0]), a[0]);
        case SET_P:
            ((RSAPrivateCrtKey) o).setP(buffer(a[0]), a[0], a[1]);
            return 0;
        case GET_P:
            return ((RSAPrivateCrtKey) o).getP(buffer(a[0]), a[0]);
        case SET_Q:
            ((RSAPrivateCrtKey) o).setQ(buffer(a[0]), a[0], a[1]);
            return 0;
        case GET_Q:
            return ((RSAPrivateCrtKey) o).getQ(buffer(a[0]), a[0]);
        case SET_DP1:
            ((RSAPrivateCrtKey) o).setDP1(buffer(a[0]), a[0], a[1]);
            return 0;
        case GET_DP1:
            return ((RSAPrivateCrtKey) o).getDP1(buffer(a[0]), a[0]);
        case SET_DQ1:
            ((RSAPrivateCrtKey) o).setDQ1(buffer(a[0]), a[0], a[1]);
            return 0;
        case GET_DQ1:
            return ((RSAPrivateCrtKey) o).getDQ1(buffer(a[0]), a[0]);
        case SET_PQ:
            ((RSAPrivateCrtKey) o).setPQ(buffer(a[0]), a[0], a[1]);
            return 0;
        case GET_PQ:
            return ((RSAPrivateCrtKey) o).getPQ(buffer(a[0]), a[0]);
        case SET_FIELD:
            ((ECKey) o).setFieldFP(buffer(a[0]), a[0], a[1]);
            return 0;
        case GET_FIELD:
            return ((ECKey) o).getField(buffer(a[0]), a[0]);
        case SET_A:
            ((ECKey) o).setA(buffer(a[0]), a[0], a[1]);
            return 0;
        case GET_A:
            return ((ECKey) o).getA(buffer(a[0]), a[0]);
        case SET_B:
            ((ECKey) o).setB(buffer(a[0]), a[0], a[1]);
            return 0;
        case GET_B:
            return ((ECKey) o).getB(buffer(a[0]), a[0]);
        case SET_G:
            ((ECKey) o).setG(buffer(a[0]), a[0], a[1]);
            return 0;
        case GET_G:
            return ((ECKey) o).getG(buffer(a[0]), a[0]);
        case SET_R:
            ((ECKey) o).setR(buffer(a[0]), a[0], a[1]);
            return 0;
        case GET_R:
            return ((ECKey) o).getR(buffer(a[0]), a[0]);
        case SET_S:
            ((ECPrivateKey) o).setS(buffer(a[0]), a[0], a[1]);
            return 0;
        case GET_S:
            return ((ECPrivateKey) o).getS(buffer(a[0]), a[0]);
        case SET_W:
            ((ECPublicKey) o).setW(buffer(a[0]), a[0], a[1]);
            return 0;
        case GET_W:
            return ((ECPublicKey) o).getW(buffer(a[0]), a[0]);
        default:
            throw new RuntimeException();
        }
    }
}
