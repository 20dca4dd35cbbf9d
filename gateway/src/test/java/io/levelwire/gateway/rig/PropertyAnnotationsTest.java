package io.levelwire.gateway.rig;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noMethods;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class PropertyAnnotationsTest {
    @Test
    void slowTestGoesOnAPropertysClass() {
        noMethods()
                .that()
                .areAnnotatedWith(Property.class)
                .should()
                .beMetaAnnotatedWith(Tag.class)
                .orShould()
                .beMetaAnnotatedWith(Timeout.class)
                .because("jqwik skips a method that has one of Jupiter's annotations")
                .check(new ClassFileImporter().importPackages("io.levelwire.gateway"));
    }
}
