package io.levelwire.surface;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The public classes and members of a package and those below it, by reflection. */
final class ClassSurface {
    static final String CODECS = "io.levelwire.codecs";

    private ClassSurface() {}

    static Surface read(String root) {
        Surface surface = new Surface();
        for (JavaClass imported : new ClassFileImporter().importPackages(root)) {
            if (isPublic(imported.reflect())) {
                describe(imported, surface);
            }
        }
        return surface;
    }

    private static void describe(JavaClass imported, Surface surface) {
        Class<?> type = imported.reflect();
        String owner = name(type);
        surface.add(owner, type.isInterface() ? "is an interface" : type.isEnum() ? "is an enum" : "is a class");
        Stream.concat(imported.getAllRawSuperclasses().stream(), imported.getAllRawInterfaces().stream())
                .map(JavaClass::reflect)
                .filter(parent -> !type.isEnum() && parent != Object.class && isPublic(parent))
                .forEach(parent -> surface.add(owner, "is a " + name(parent)));
        for (Constructor<?> constructor : type.getConstructors()) {
            surface.add(owner, "new" + parameters(constructor));
        }
        for (Method method : type.getMethods()) {
            if (!method.isSynthetic() && method.getDeclaringClass().getName().startsWith("io.levelwire.")) {
                surface.add(
                        owner,
                        method.getName() + parameters(method) + ": " + scope(method.getModifiers())
                                + name(method.getGenericReturnType()));
            }
        }
        for (Field field : type.getFields()) {
            surface.add(
                    owner,
                    field.getName() + ": " + scope(field.getModifiers()) + name(field.getGenericType()) + value(field));
        }
    }

    /** Users' compilers copy constants such as stream ids. The generated ones follow the schema, which may grow. */
    private static String value(Field field) {
        if (!Modifier.isStatic(field.getModifiers())
                || !field.getType().isPrimitive()
                || field.getDeclaringClass().getPackageName().equals(CODECS + ".sbe")) {
            return "";
        }
        try {
            return " = " + field.get(null);
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }

    private static boolean isPublic(Class<?> type) {
        return Modifier.isPublic(type.getModifiers())
                && (type.getEnclosingClass() == null || isPublic(type.getEnclosingClass()));
    }

    private static String scope(int modifiers) {
        return Modifier.isStatic(modifiers) ? "static " : "";
    }

    private static String parameters(Executable executable) {
        return Arrays.stream(executable.getGenericParameterTypes())
                .map(ClassSurface::name)
                .collect(Collectors.joining(", ", "(", ")"));
    }

    private static String name(Type type) {
        return type.getTypeName().replace(CODECS + ".", "").replace("java.lang.", "");
    }
}
