/**
 * Models of the JDK methods that are native, use Unsafe or depend on how a String is stored.
 *
 * <p>A public static method of XModel stands for the method of X with the same name and
 * parameters, the receiver first. A constructor is called init, or create if it makes an
 * immutable value. Models never use + on strings. Run go generate after changing one.
 */
package pequod.model;
