// SPDX-License-Identifier: MIT
#include "jcvm/builtin.h"

#include "jcvm/crypto/packages.h"
#include "jcvm/framework/packages.h"

const struct native_package *const jcvm_builtin[] = {
	&java_lang_package,	    &java_io_package,	       &javacard_framework_package,
	&javacardx_apdu_package,    &javacardx_util_package,   &javacardx_intx_package,
	&javacard_security_package, &javacardx_crypto_package,
};

const size_t jcvm_builtin_count = ARRAY_SIZE(jcvm_builtin);
