package io.levelwire.surface;

import java.io.InputStream;
import java.util.List;
import uk.co.real_logic.sbe.xml.CompositeType;
import uk.co.real_logic.sbe.xml.EncodedDataType;
import uk.co.real_logic.sbe.xml.EnumType;
import uk.co.real_logic.sbe.xml.Field;
import uk.co.real_logic.sbe.xml.Message;
import uk.co.real_logic.sbe.xml.MessageSchema;
import uk.co.real_logic.sbe.xml.ParserOptions;
import uk.co.real_logic.sbe.xml.SetType;
import uk.co.real_logic.sbe.xml.Type;
import uk.co.real_logic.sbe.xml.XmlSchemaParser;

/** Where SBE's own parser puts each field. The version, block lengths and presence are left out, as they may change. */
final class SchemaSurface {
    private final Surface surface = new Surface();

    private SchemaSurface() {}

    static Surface read() throws Exception {
        try (InputStream xml = SchemaSurface.class.getResourceAsStream("/levelwire.xml")) {
            return new SchemaSurface().describe(XmlSchemaParser.parse(xml, ParserOptions.DEFAULT));
        }
    }

    private Surface describe(MessageSchema schema) {
        surface.add("schema", "id " + schema.id());
        surface.add("schema", "byte order " + schema.byteOrder());
        surface.add("schema", "header " + type(schema.messageHeader()));
        for (Message message : schema.messages()) {
            String owner = "message " + message.name();
            surface.add(owner, "template id " + message.id());
            fields(owner, message.fields());
        }
        return surface;
    }

    /** Groups and data of variable length have no offset: they follow the block, in order. */
    private void fields(String owner, List<Field> fields) {
        int part = 0;
        for (Field field : fields) {
            String name = field.name() + ": id " + field.id() + ", ";
            if (field.groupFields() != null) {
                part++;
                surface.add(owner, name + "part " + part + " after the block, group " + type(field.dimensionType()));
                fields(owner + "." + field.name(), field.groupFields());
            } else if (field.isVariableLength()) {
                part++;
                surface.add(owner, name + "part " + part + " after the block, data " + type(field.type()));
            } else {
                surface.add(owner, name + "offset " + field.computedOffset() + ", " + type(field.type()));
            }
        }
    }

    /** Returns a type's encoding, and lists its values or members under its name. */
    private String type(Type type) {
        if (type instanceof EncodedDataType encoded) {
            return encoded.primitiveType().primitiveName() + (encoded.length() > 1 ? "[" + encoded.length() + "]" : "");
        }
        String owner = "type " + type.name();
        if (type instanceof EnumType enumeration) {
            surface.add(owner, "encoded as " + enumeration.encodingType().primitiveName());
            enumeration
                    .validValues()
                    .forEach(value -> surface.add(owner, value.name() + " = " + value.primitiveValue()));
        } else if (type instanceof SetType set) {
            surface.add(owner, "encoded as " + set.encodingType().primitiveName());
            set.choices().forEach(choice -> surface.add(owner, choice.name() + " = bit " + choice.primitiveValue()));
        } else {
            surface.add(owner, type.isVariableLength() ? "of variable length" : type.encodedLength() + " bytes");
            int offset = 0;
            for (Type member : ((CompositeType) type).getTypeList()) {
                offset = Math.max(offset, member.offsetAttribute());
                surface.add(owner, member.name() + ": offset " + offset + ", " + type(member));
                offset += member.encodedLength();
            }
        }
        return type.name();
    }
}
