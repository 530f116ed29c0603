// SPDX-License-Identifier: MIT
package shapes;

public interface Measurable {
    short area(short side);
}
