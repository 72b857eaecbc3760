<macros>
    <token name="@VERSION_SUFFIX@">0</token>
    <token name="@PROFILE@">24.2</token>

    <xml name="requirements">
        <requirements>
            <requirement type="package" version="@TOOL_VERSION@">mixtura</requirement>
        </requirements>
    </xml>

    <!-- Text goes into the INI file, XML-escaped, and never reaches the shell. -->
    <xml name="verbatim_text">
        <sanitizer sanitize="false"/>
    </xml>

    <!-- The tools name a sample after its file, so each dataset is linked under its element identifier. -->
    <token name="@FUNCTIONS@"><![CDATA[#slurp
#import os.path
#import re
#import shlex
#from xml.sax.saxutils import quoteattr
#def link_names(flag, datasets)
    #set names = []
    #for dataset in filter(None, datasets)
        #set identifier = re.sub(r'[/\x00-\x1f]', '_', str(dataset.element_identifier))
        #set name = identifier.encode()[:200].decode(errors='ignore')
        #silent names.append('%s/%d/%s.dat' % (flag, len(names), name))
    #end for
    #return names
#end def
#def link_inputs(flag, datasets)
    #for dataset, name in zip(filter(None, datasets), self.link_names(flag, datasets))
        mkdir -p '${os.path.dirname(name)}' && ln -s '$dataset' ${shlex.quote(name)} &&
    #end for
#end def
#def lines_of(text)
    #return [line.strip() for line in str(text or '').splitlines() if line.strip()]
#end def
#def choices_of(selection)
    #return str(selection).split(',') if selection else []
#end def
#def ini_item(name, kind, values)
    #for value in values
        #if getattr(value, 'value', value) is not None
<ITEM name="$name" type="$kind" value=${quoteattr(str(value))}/>
        #end if
    #end for
#end def
#def ini_list(name, kind, values)
<ITEMLIST name="$name" type="$kind">
    #for value in values
    <LISTITEM value=${quoteattr(value)}/>
    #end for
</ITEMLIST>
#end def
]]></token>

    <token name="@HELP_FOOTER@"><![CDATA[
Inputs are recognised by their content. Where a file names no sample, the sample takes the name of the dataset or of the
collection element. The tool's summary (what was read, written and dropped) is in the job's standard output.
]]></token>
</macros>
