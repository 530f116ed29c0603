// SPDX-License-Identifier: MIT
package vm_client;

import javacard.framework.*;
import vm_library.*;
import vm_server.*;

/** The rules of JCRE chapter 6, tried on the objects of Server. */
public class Firewall extends Steps implements Listener {
    private final Object[] slots = new Object[1];
    private Object kept;
    private Service service;
    private short answers;

    public static void install(byte[] parameters, short offset, byte length) {
        Firewall applet = new Firewall();
        check(Servers.get(Service.GRANT) == null && JCSystem.getAID() == null);
        applet.register();
        applet.service = Servers.get(Service.GRANT);
    }

    public void start() {
        check(JCSystem.getPreviousContextAID() == Servers.aid());
        answers = 0;
    }

    public short small() {
        return answers += 7;
    }

    public int large() {
        return 100000;
    }

    private Object foreign(byte request) {
        expect(SECURITY);
        return service.serve(request);
    }

    protected boolean step(byte number, APDU apdu) {
        switch (number) {
        case 0: // 6.2.8.6: a shareable interface switches the context
            check(service.serve(Service.OWN_AID) == Servers.aid());
            check(service.serve(Service.CALLER_AID) == JCSystem.getAID());
            check(JCSystem.getAID() != Servers.aid() && JCSystem.getPreviousContextAID() == null);
            break;
        case 1: // and back again, with results of each size
            check(service.ask(this) == 199993);
            break;
        case 2: // 6.2.7.2
            check(Servers.get(Service.REFUSE) == null && Servers.get(Service.THROW) == null);
            check(JCSystem.getAppletShareableInterfaceObject(null, Service.GRANT) == null);
            break;
        case 3: // 6.2.8.1: any other reference may be stored, and a static field read by all
            Box.shared = kept = slots[0] = service.serve(Service.BOX);
            check(Box.shared == kept);
            Box.shared = slots[0] = kept = JCSystem.getAID();
            break;
        case 4:
            expect(SECURITY);
            Box.shared = apdu;
            break;
        case 5: // 6.2.8.2
            expect(SECURITY);
            slots[0] = apdu.getBuffer();
            break;
        case 6:
            expect(SECURITY);
            service.first(new byte[1]);
            break;
        case 7:
            check(service.first(apdu.getBuffer()) == (byte) 0x80);
            byte[] global = (byte[]) JCSystem.makeGlobalArray(JCSystem.ARRAY_TYPE_BYTE, (short) 1);
            global[0] = 5;
            check(service.first(global) == 5);
            break;
        case 8:
            check(foreign(Service.BYTES) instanceof byte[]);
            break;
        case 9: // 6.2.8.3
            expect(SECURITY);
            kept = JCSystem.makeGlobalArray(JCSystem.ARRAY_TYPE_SHORT, (short) 1);
            break;
        case 10:
            try {
                ISOException.throwIt(ISO7816.SW_UNKNOWN);
            } catch (ISOException e) {
                expect(SECURITY);
                kept = e;
            }
            break;
        case 11:
            expect(SECURITY);
            answers = service.box().value;
            break;
        case 12:
            expect(SECURITY);
            service.box().value = 1;
            break;
        case 13: // 6.2.8.4
            expect(SECURITY);
            service.box().get();
            break;
        case 14:
            check(((AID) service.serve(Service.OWN_AID)).equals(Servers.aid()));
            break;
        case 15: // 6.2.8.5
            expect(SECURITY);
            service.pin().reset();
            break;
        case 16: // 6.2.8.7
            expect(SECURITY);
            throw service.exception();
        case 17: // 6.2.8.8
            kept = (Box) foreign(Service.BOX);
            break;
        case 18: // 6.2.8.9
            check(foreign(Service.PIN) instanceof javacard.framework.PIN);
            break;
        case 19: // 6.2.8.10: only to a shareable interface
            Object server = service;
            check(server instanceof Service && !(server instanceof Listener));
            expect(SECURITY);
            check(server instanceof Applet);
            break;
        case 20: // 6.2.8.11
            foreign(Service.BYTES).equals(null);
            break;
        case 21:
            check(apdu.getBuffer().equals(APDU.getCurrentAPDUBuffer()));
            break;
        case 22: // 6.1.5
            foreign(Service.USE_DESELECT_ARRAY);
            break;
        case 23:
            expect(SYSTEM, SystemException.ILLEGAL_TRANSIENT);
            service.serve(Service.MAKE_DESELECT_ARRAY);
            break;
        case 24: // The API checks its arguments as bytecode would.
            expect(SECURITY);
            Util.arrayCopy(service.bytes(), (short) 0, apdu.getBuffer(), (short) 0, (short) 1);
            break;
        case 25:
            foreign(Service.CURRENT_APDU);
            break;
        case 26: // 7.9: a transaction spans contexts
            answers = service.count();
            JCSystem.beginTransaction();
            service.serve(Service.COUNT);
            JCSystem.abortTransaction();
            check(service.count() == answers);
            break;
        default:
            return false;
        }
        return true;
    }
}
