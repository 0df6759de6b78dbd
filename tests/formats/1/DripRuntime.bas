Attribute VB_Name = "DripRuntime"
' dripudf: carries a worksheet call to Python and its result back. "dripudf attach" replaces this module.
Option Explicit
Option Private Module

' After Python fails to start, calls fail at once for this long: else every cell would wait for it in turn.
Private Const REST_SECONDS As Long = 30

Private failedAt As Date
Private failure As String

Public Function DripCall(ByVal functionName As String, ByVal arguments As Variant) As Variant
    Dim answer As Variant
    If Not Resting() Then
        If Reached(functionName, arguments, answer) Then
            DripCall = WithErrors(answer)
            Exit Function
        End If
        If Reached("DRIP_VERSION", Array(), answer) Then
            ' Python is there, and this one call failed: most likely its dripudf is older than this workbook.
            DripCall = CVErr(2029)
            Exit Function
        End If
        failedAt = Now
    End If
    If functionName = "DRIP_VERSION" Or functionName = "DRIP_WHY" Then
        DripCall = Left$("Python cannot be reached. Run ""dripudf doctor"" in a terminal, then press Ctrl+Alt+F9. " & failure, 255)
    Else
        DripCall = CVErr(2042)
    End If
End Function

' An argument as Python should get it: an omitted one as empty, a range as its values.
Public Function DripIn(Optional given As Variant) As Variant
    If IsMissing(given) Then
        DripIn = Empty
    ElseIf IsObject(given) Then
        DripIn = ValuesOf(given)
    Else
        DripIn = given
    End If
End Function

Private Function Resting() As Boolean
    Resting = Abs(CDbl(Now) - CDbl(failedAt)) * 86400 < REST_SECONDS
End Function

Private Function Reached(ByVal functionName As String, ByVal arguments As Variant, ByRef answer As Variant) As Boolean
    On Error GoTo Unreachable
    #If Mac Then
        failure = "Live functions need Excel for Windows: on a Mac, use ""dripudf calc""."
    #Else
        answer = XLPy.CallUDF("dripudf.udfs", functionName, arguments)
        Reached = True
    #End If
    Exit Function
Unreachable:
    failure = Err.Description
End Function

' Value2 keeps the digits that Value cuts from currency cells. Dates become text, which Python refuses by name.
Private Function ValuesOf(ByVal selected As Object) As Variant
    Dim used As Object, plain As Variant, typed As Variant, i As Long, j As Long
    If selected.Areas.Count > 1 Then
        ValuesOf = "#REF!"
        Exit Function
    End If
    Set used = selected
    If used.Rows.Count >= 65536 Then
        If used.Rows.Count = used.Worksheet.Rows.Count Then
            Set used = used.Resize(used.Worksheet.UsedRange.Row + used.Worksheet.UsedRange.Rows.Count - 1)
        End If
    End If
    On Error Resume Next ' Value overflows on a huge number formatted as a date, and LibreOffice has no Value2
    typed = used.Value
    plain = typed
    plain = used.Value2
    On Error GoTo 0
    If IsArray(typed) Then
        For i = LBound(typed, 1) To UBound(typed, 1)
            For j = LBound(typed, 2) To UBound(typed, 2)
                If VarType(typed(i, j)) = vbDate Then plain(i, j) = DateText(typed(i, j))
            Next j
        Next i
    ElseIf VarType(typed) = vbDate Then
        plain = DateText(typed)
    End If
    ValuesOf = plain
End Function

Private Function DateText(ByVal moment As Date) As String
    DateText = Year(moment) & "-" & Month(moment) & "-" & Day(moment)
End Function

' xlwings gives one value, a list for one row, or a grid.
Private Function WithErrors(ByVal answer As Variant) As Variant
    Dim i As Long, j As Long
    If Not IsArray(answer) Then
        answer = CellValue(answer)
    ElseIf IsGrid(answer) Then
        For i = LBound(answer, 1) To UBound(answer, 1)
            For j = LBound(answer, 2) To UBound(answer, 2)
                If VarType(answer(i, j)) = vbString Then answer(i, j) = CellValue(answer(i, j))
            Next j
        Next i
    Else
        For i = LBound(answer) To UBound(answer)
            answer(i) = CellValue(answer(i))
        Next i
    End If
    WithErrors = answer
End Function

Private Function IsGrid(ByRef answer As Variant) As Boolean
    On Error GoTo OneDimension
    IsGrid = UBound(answer, 2) >= 0
OneDimension:
End Function

' Text that is an error value, alone or followed by its reason, becomes that error.
Private Function CellValue(ByVal entry As Variant) As Variant
    CellValue = entry
    If VarType(entry) <> vbString Then Exit Function
    If Left$(entry, 1) <> "#" Then Exit Function
    Select Case Left$(entry, InStr(entry & " ", " ") - 1)
        Case "#NULL!": CellValue = CVErr(2000)
        Case "#DIV/0!": CellValue = CVErr(2007)
        Case "#VALUE!": CellValue = CVErr(2015)
        Case "#REF!": CellValue = CVErr(2023)
        Case "#NAME?": CellValue = CVErr(2029)
        Case "#NUM!": CellValue = CVErr(2036)
        Case "#N/A": CellValue = CVErr(2042)
        Case "#GETTING_DATA": CellValue = CVErr(2043)
        Case "#SPILL!": CellValue = CVErr(2045)
        Case "#CONNECT!": CellValue = CVErr(2046)
        Case "#BLOCKED!": CellValue = CVErr(2047)
        Case "#UNKNOWN!": CellValue = CVErr(2048)
        Case "#FIELD!": CellValue = CVErr(2049)
        Case "#CALC!": CellValue = CVErr(2050)
        Case "#BUSY!": CellValue = CVErr(2051)
    End Select
End Function
