// SPDX-License-Identifier: MIT
package language;

import static language.Cases.note;

import language.helper.Helper;
import shapes.Measurable;
import shapes.Shape;

class Imports {
    static class Triangle extends Shape {
        Triangle() {
            super((short) 3);
        }

        public short area(short side) {
            return (short) (side * sides * scale);
        }

        short hidden() {
            return 50;
        }
    }

    static class Local extends Helper {
        /** Helper is in another Java package, so this overrides nothing. */
        short step() {
            return 1000;
        }
    }

    static void run() {
        Triangle triangle = new Triangle();
        Measurable square = new Shape.Square();
        triangle.weight = 100000;
        triangle.label = Shape.shared = new byte[Shape.SIDES_MAX];

        note(triangle.area((short) 5) + square.area((short) 6));
        note(triangle.describe() + triangle.hidden());
        note(triangle.weight + triangle.label.length + Shape.made);
        try {
            note(Shape.checkSides((short) 8));
            note(Shape.checkSides((short) 13));
        } catch (Shape.TooManySides e) {
            note(-1);
        }
        note(new Local().advance() + new Local().step());
    }
}
