; The installer for Windows. packaging/windows.sh defines VERSION, FILES and OUTPUT.
;
;   /S           asks nothing
;   /ALLUSERS    installs for the whole computer, which takes an administrator
;   /TAKETYPES   also takes the file types that another program has
;   /D=FOLDER    comes last, with no quotes

Target amd64-unicode
ManifestDPIAware true
RequestExecutionLevel user
SetCompressor /SOLID lzma
; The program is there twice, and the second copy costs nothing if the first is still in the dictionary.
SetCompressorDictSize 64
AllowSkipFiles off
Name "Plastron"
BrandingText "Plastron ${VERSION}"
OutFile "${OUTPUT}"

!include FileFunc.nsh
!include LogicLib.nsh
!include MUI2.nsh
!include Sections.nsh

!define CLASSES "Software\Classes"
!define APP_PATH "Software\Microsoft\Windows\CurrentVersion\App Paths\plastron.exe"
!define ENTRY "Software\Microsoft\Windows\CurrentVersion\Uninstall\Plastron"

!define MUI_ICON "plastron.ico"
!define MUI_UNICON "plastron.ico"
!define MUI_COMPONENTSPAGE_NODESC
!define MUI_FINISHPAGE_RUN "$INSTDIR\plastron.exe"
!define MUI_PAGE_CUSTOMFUNCTION_PRE SkipUnlessTypesAreTaken
!define MUI_COMPONENTSPAGE_TEXT_TOP "$(TypesAreTaken)"
!insertmacro MUI_PAGE_COMPONENTS
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English
!insertmacro MUI_LANGUAGE French

; The extensions that another program has.
Var Taken
Var TakesTypes

!macro Text NAME ENGLISH FRENCH
    LangString ${NAME} ${LANG_ENGLISH} "${ENGLISH}"
    LangString ${NAME} ${LANG_FRENCH} "${FRENCH}"
!macroend
!insertmacro Text TypesAreTaken \
    "Another program opens these files:$Taken. Plastron will be under $\"Open with$\" either way." \
    "Un autre programme ouvre ces fichiers :$Taken. Plastron sera de toute façon dans « Ouvrir avec »."
!insertmacro Text TakeTypes "Open them with Plastron" "Les ouvrir avec Plastron"
!insertmacro Text TypeName "$0 program" "Programme $0"
!insertmacro Text NeedsAdministrator \
    "To do this for all users, run it as an administrator." \
    "Pour le faire pour tous les utilisateurs, lancez-le en tant qu'administrateur."
!insertmacro Text IsRunning "Close Plastron first." "Fermez d'abord Plastron."

VIProductVersion "${VERSION}.0"
VIAddVersionKey /LANG=0 ProductName "Plastron"
VIAddVersionKey /LANG=0 FileDescription "Plastron setup"
VIAddVersionKey /LANG=0 FileVersion "${VERSION}"
VIAddVersionKey /LANG=0 LegalCopyright "MIT licence"

!macro ForEachType MACRO
    !insertmacro ${MACRO} turtle "Turtle"
    !insertmacro ${MACRO} tourte "Tourte"
    !insertmacro ${MACRO} mini "minilang"
    !insertmacro ${MACRO} cmm "C--"
    !insertmacro ${MACRO} ne "Neon"
!macroend

; Leaves in $1 the other program's type that has the extension, or nothing.
!macro ReadOwner EXTENSION
    ReadRegStr $1 HKCR ".${EXTENSION}" ""
    ${If} $1 == "Plastron.${EXTENSION}"
        StrCpy $1 ""
    ${EndIf}
!macroend

!macro NoteIfTaken EXTENSION NAME
    !insertmacro ReadOwner ${EXTENSION}
    ${If} $1 != ""
        StrCpy $Taken "$Taken .${EXTENSION}"
    ${EndIf}
!macroend

!macro AddType EXTENSION NAME
    StrCpy $0 "${NAME}"
    WriteRegStr SHCTX "${CLASSES}\Plastron.${EXTENSION}" "" "$(TypeName)"
    WriteRegStr SHCTX "${CLASSES}\Plastron.${EXTENSION}\DefaultIcon" "" '"$INSTDIR\plastron.exe",0'
    WriteRegStr SHCTX "${CLASSES}\Plastron.${EXTENSION}\shell\open\command" "" '"$INSTDIR\plastron.exe" "%1"'
    !insertmacro ReadOwner ${EXTENSION}
    ${If} $1 == ""
    ${OrIf} $TakesTypes == 1
        ReadRegStr $2 SHCTX "${CLASSES}\.${EXTENSION}" ""
        ${If} $2 != "Plastron.${EXTENSION}"
            WriteRegStr SHCTX "${CLASSES}\Plastron.${EXTENSION}" "Replaces" $2
        ${EndIf}
        WriteRegStr SHCTX "${CLASSES}\.${EXTENSION}" "" "Plastron.${EXTENSION}"
    ${EndIf}
    WriteRegStr SHCTX "${CLASSES}\.${EXTENSION}\OpenWithProgids" "Plastron.${EXTENSION}" ""
!macroend

; A type that was taken goes back to the program that had it.
!macro RemoveType EXTENSION NAME
    ReadRegStr $1 SHCTX "${CLASSES}\.${EXTENSION}" ""
    ReadRegStr $2 SHCTX "${CLASSES}\Plastron.${EXTENSION}" "Replaces"
    ${If} $1 == "Plastron.${EXTENSION}"
        DeleteRegValue SHCTX "${CLASSES}\.${EXTENSION}" ""
        ${If} $2 != ""
            WriteRegStr SHCTX "${CLASSES}\.${EXTENSION}" "" $2
        ${EndIf}
    ${EndIf}
    DeleteRegKey SHCTX "${CLASSES}\Plastron.${EXTENSION}"
    DeleteRegValue SHCTX "${CLASSES}\.${EXTENSION}\OpenWithProgids" "Plastron.${EXTENSION}"
    DeleteRegKey /ifempty SHCTX "${CLASSES}\.${EXTENSION}\OpenWithProgids"
    DeleteRegKey /ifempty SHCTX "${CLASSES}\.${EXTENSION}"
!macroend

!macro Refuse MESSAGE
    MessageBox MB_OK|MB_ICONSTOP "${MESSAGE}" /SD IDOK
    SetErrorLevel 2
    Quit
!macroend

!macro ActForAllUsers
    UserInfo::GetAccountType
    Pop $0
    ${If} $0 != "Admin"
        !insertmacro Refuse "$(NeedsAdministrator)"
    ${EndIf}
    SetShellVarContext all
!macroend

; A program that runs cannot be removed, and half an installation is worse than none.
!macro RequireClosed FILE
    ${DoWhile} ${FileExists} "$INSTDIR\${FILE}"
        ClearErrors
        FileOpen $0 "$INSTDIR\${FILE}" a
        ${IfNot} ${Errors}
            FileClose $0
            ${Break}
        ${EndIf}
        ${If} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "$(IsRunning)" /SD IDCANCEL IDCANCEL`
            SetErrorLevel 2
            Quit
        ${EndIf}
    ${Loop}
!macroend

!macro TellExplorer
    System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"
!macroend

Section "Plastron"
    SectionIn RO
    !insertmacro RequireClosed plastron.exe
    !insertmacro RequireClosed plastron.com
    SetOutPath "$INSTDIR"
    File "${FILES}/plastron.exe" "${FILES}/plastron.com" "${FILES}/LICENSE.txt" "${FILES}/NOTICES.txt"
    WriteUninstaller "$INSTDIR\uninstall.exe"
    CreateShortcut /NoWorkingDir "$SMPROGRAMS\Plastron.lnk" "$INSTDIR\plastron.exe"
    WriteRegStr SHCTX "${APP_PATH}" "" "$INSTDIR\plastron.exe"
    WriteRegStr SHCTX "${ENTRY}" DisplayName "Plastron"
    WriteRegStr SHCTX "${ENTRY}" DisplayVersion "${VERSION}"
    WriteRegStr SHCTX "${ENTRY}" DisplayIcon "$INSTDIR\plastron.exe"
    WriteRegStr SHCTX "${ENTRY}" InstallLocation "$INSTDIR"
    WriteRegStr SHCTX "${ENTRY}" UninstallString '"$INSTDIR\uninstall.exe"'
    WriteRegStr SHCTX "${ENTRY}" QuietUninstallString '"$INSTDIR\uninstall.exe" /S'
    WriteRegDWORD SHCTX "${ENTRY}" NoModify 1
    WriteRegDWORD SHCTX "${ENTRY}" NoRepair 1
SectionEnd

Section /o "$(TakeTypes)" TakeTypesSection
    StrCpy $TakesTypes 1
SectionEnd

Section "-File types"
    !insertmacro ForEachType AddType
    !insertmacro TellExplorer
SectionEnd

Function .onInit
    ${GetParameters} $R0
    StrCpy $R1 "$LOCALAPPDATA\Programs\Plastron"
    ClearErrors
    ${GetOptions} $R0 "/ALLUSERS" $0
    ${IfNot} ${Errors}
        !insertmacro ActForAllUsers
        StrCpy $R1 "$PROGRAMFILES64\Plastron"
    ${EndIf}
    ClearErrors
    ${GetOptions} $R0 "/TAKETYPES" $0
    ${IfNot} ${Errors}
        !insertmacro SelectSection ${TakeTypesSection}
    ${EndIf}
    ${If} $INSTDIR == ""
        ReadRegStr $INSTDIR SHCTX "${ENTRY}" InstallLocation
    ${EndIf}
    ${If} $INSTDIR == ""
        StrCpy $INSTDIR $R1
    ${EndIf}
    !insertmacro ForEachType NoteIfTaken
FunctionEnd

Function SkipUnlessTypesAreTaken
    ${If} $Taken == ""
        Abort
    ${EndIf}
FunctionEnd

Function un.onInit
    ReadRegStr $0 HKLM "${ENTRY}" InstallLocation
    ${If} $0 == $INSTDIR
        !insertmacro ActForAllUsers
    ${EndIf}
FunctionEnd

; Only what was installed goes. Programs, settings and drafts stay, even in this folder.
Section "Uninstall"
    !insertmacro RequireClosed plastron.exe
    !insertmacro RequireClosed plastron.com
    !insertmacro ForEachType RemoveType
    !insertmacro TellExplorer
    DeleteRegKey SHCTX "${APP_PATH}"
    DeleteRegKey SHCTX "${ENTRY}"
    Delete "$SMPROGRAMS\Plastron.lnk"
    Delete "$INSTDIR\plastron.exe"
    Delete "$INSTDIR\plastron.com"
    Delete "$INSTDIR\LICENSE.txt"
    Delete "$INSTDIR\NOTICES.txt"
    Delete "$INSTDIR\uninstall.exe"
    RMDir "$INSTDIR"
SectionEnd
